(* An ideal of a quadratic ring has a basis a, b + c * w, which Euclid's algorithm finds. That gives
   its norm, and decides what it holds. *)

(* Repeats a step until it is done, at most so many times. *)
Fixpoint loop {S} (done : S -> bool) (step : S -> S) (times : positive) (s : S) : S :=
  if done s then s else
  match times with
  | xH => step s
  | xO half => loop done step half (loop done step half s)
  | xI half => loop done step half (loop done step half (step s))
  end.

(* The same, for a step that makes the size smaller. *)
Definition descend {S} (size : S -> Z) done step (s : S) := loop done step (Z.to_pos (size s + 1)) s.

Lemma descend_ok {S} (P : S -> Prop) size done step s : P s ->
  (forall s, P s -> done s = false -> P (step s) /\ 0 <= size (step s) < size s) ->
  P (descend size done step s) /\ done (descend size done step s) = true.
Proof.
  intros start keeps. unfold descend.
  assert (stays : forall k s, done s = true -> loop done step k s = s) by (intros [] ? e; cbn; now rewrite e).
  assert (all : forall k s, P s -> let r := loop done step k s in
    P r /\ (done r = true \/ 0 <= size r <= size s - Zpos k)).
  { induction k as [k IH | k IH |]; intros u h; cbn [loop]; destruct (done u) eqn:e; auto;
      destruct (keeps u h e) as [next ?].
    - destruct (IH _ next) as [h' [? |]]; [rewrite stays; auto | destruct (IH _ h'); intuition lia].
    - destruct (IH _ h) as [h' [? |]]; [rewrite stays; auto | destruct (IH _ h'); intuition lia].
    - intuition lia. }
  destruct (all (Z.to_pos (size s + 1)) s start) as [? [|]]; [auto | lia].
Qed.

Definition subgroup (G : Z -> Z -> Prop) :=
  G 0 0 /\ forall x y p q p' q', G p q -> G p' q' -> G (x * p + y * p') (x * q + y * q').

Lemma in_subgroup {G p q p' q' r s} x y :
  subgroup G -> G p q -> G p' q' -> r = x * p + y * p' -> s = x * q + y * q' -> G r s.
Proof. intros [_ closed] ? ? -> ->. auto. Qed.

(* A basis (a, 0), (b, c) of the group that (p, q) and (p', q') generate. *)
Definition triangular p q p' q' :=
  let '(a, _, b, c) := descend (fun '(_, q, _, _) => Z.abs q) (fun '(_, q, _, _) => q =? 0)
    (fun '(p, q, p', q') => let k := q' / q in (p' - k * p, q' - k * q, p, q)) (p, q, p', q') in
  if c <? 0 then (a, - b, - c) else (a, b, c).

Lemma triangular_ok p q p' q' : let '(a, b, c) := triangular p q p' q' in
  0 <= c /\ Z.abs (a * c) = Z.abs (p * q' - p' * q) /\
  forall G, subgroup G -> (G a 0 /\ G b c <-> G p q /\ G p' q').
Proof.
  unfold triangular. match goal with |- context [descend ?size ?done ?step ?s] =>
    destruct (descend_ok (fun '(a, z, b, c) => Z.abs (a * c - b * z) = Z.abs (p * q' - p' * q) /\
      forall G, subgroup G -> (G a z /\ G b c <-> G p q /\ G p' q')) size done step s) as [kept stops];
    [easy | | destruct (descend size done step s) as [[[a z] b] c]] end.
  - intros [[[a z] b] c] [area same] ?%Z.eqb_neq. cbn zeta. split; [split |].
    + lia.
    + intros G group. rewrite <- (same G group). split; intros [h h']; split; auto.
      * apply (in_subgroup 1 (c / z) group h h'); ring.
      * apply (in_subgroup (- (c / z)) 1 group h h'); ring.
    + Z.div_mod_to_equations. lia.
  - apply Z.eqb_eq in stops as ->. destruct kept as [area same].
    destruct (Z.ltb_spec c 0); (split; [lia | split; [lia |]]); [| exact same].
    intros G group. rewrite <- (same G group).
    split; intros [h h']; (split; [| apply (in_subgroup 0 (-1) group h h')]); auto; ring.
Qed.

Definition with_vector p q '(a, b, c) :=
  let '(a', b, c) := triangular p q b c in let a := Z.gcd a a' in (a, b mod a, c).

Lemma with_vector_ok p q a b c : let '(a', b', c') := with_vector p q (a, b, c) in
  0 <= a' /\ 0 <= c' /\ forall G, subgroup G -> (G a' 0 /\ G b' c' <-> G p q /\ G a 0 /\ G b c).
Proof.
  unfold with_vector. generalize (triangular_ok p q b c). destruct triangular as [[e b'] c'].
  intros (? & _ & same). split; [apply Z.gcd_nonneg | split; [auto |]]. intros G group.
  transitivity (G a 0 /\ G e 0 /\ G b' c'); [| rewrite (same G group); tauto].
  destruct (bezout a e) as (u & v & sum), (greatest a e) as (_ & [i hi] & [j hj] & _).
  revert sum hi hj. generalize (Z.gcd a e). intros g sum hi hj. pose proof (Z_div_mod_eq_full b' g). split.
  - intros [h h']. repeat split;
      [apply (in_subgroup i 0 group h h') | apply (in_subgroup j 0 group h h') | apply (in_subgroup (b' /
        g) 1 group h h')]; lia.
  - intros (ha & he & h'). assert (h : G g 0) by (apply (in_subgroup u v group ha he); lia).
    split; [exact h | apply (in_subgroup (- (b' / g)) 1 group h h'); lia].
Qed.

Definition lattice a b c p q := exists x y, p = x * a + y * b /\ q = y * c.

Definition lattice_test '(a, b, c) p q :=
  if c =? 0 then (q =? 0) && (emod p (Z.gcd a b) =? 0) else (emod q c =? 0) && (emod (p - q / c * b) a =? 0).

Lemma lattice_test_ok a b c p q : lattice a b c p q <-> lattice_test (a, b, c) p q = true.
Proof.
  unfold lattice_test. destruct (Z.eqb_spec c 0) as [-> | other];
    rewrite andb_true_iff, !Z.eqb_eq, <- !divides_rem.
  - destruct (bezout a b) as (u & v & sum), (greatest a b) as (_ & [i hi] & [j hj] & _). split.
    + intros (x & y & -> & ->). split; [ring | exists (x * i + y * j); revert hi hj;
        generalize (Z.gcd a b); intros g -> ->; ring].
    + intros [-> [k ->]]. exists (k * u), (k * v). rewrite sum. split; ring.
  - split.
    + intros (x & y & -> & ->). rewrite Z.div_mul by auto. split; [exists y | exists x]; ring.
    + intros [[y ->] [x h]]. rewrite (Z.mul_comm c), Z.div_mul in h by auto. exists x, y. lia.
Qed.

Section Bases.
Context {R : CommRing} {Q : Quadratic R}.
Add Ring laws_for_bases : (laws R).
Implicit Types (x y z : R) (gs : list R) (I J : Ideal R).

Definition has_basis I a b c := forall z, z ∈ I <-> lattice a b c (c0 z) (c1 z).

(* As a group, an ideal is generated by its generators and their multiples by w. *)
Definition holds_all (G : Z -> Z -> Prop) gs :=
  Forall (fun g => G (c0 g) (c1 g) /\ G (c0 (w * g)%r) (c1 (w * g)%r)) gs.

Lemma basis_of_span gs a b c :
  (forall G, subgroup G -> (G a 0 /\ G b c <-> holds_all G gs)) -> has_basis (span R gs) a b c.
Proof.
  intros same z. split.
  - assert (group : subgroup (lattice a b c)).
    { split; [exists 0, 0; lia |]. intros i j p q p' q' (x & y & -> & ->) (x' & y' & -> & ->).
      exists (i * x + j * x'), (i * y + j * y'). split; ring. }
    assert (all : holds_all (lattice a b c) gs) by (apply (same _ group); split; [exists 1, 0 | exists 0,
      1]; lia).
    clear same. revert z. induction all as [| g gs [h h'] _ IH]; intro z.
    + intros ->%in_span_nil. coordinates. apply group.
    + intros [k rest%IH]%in_span_cons.
      apply (in_subgroup 1 1 group rest (proj2 group (c0 k) (c1 k) _ _ _ _ h h')); coordinates; ring.
  - set (G p q := element p q ∈ span R gs). assert (group : subgroup G).
    { split; [apply (multiple_in [0]%r (zero_mem _)) | intros i j p q p' q' h h';
        apply (combination_in [i]%r [j]%r h h')];
        unfold element; identity. }
    assert (whole : forall x, element (c0 x) (c1 x) = x) by (intro; by_table).
    destruct (proj2 (same G group)) as [h h'].
    { apply Forall_forall. intros g inside%in_span. unfold G. rewrite !whole. auto using mul_mem. }
    intros (i & j & ? & ?). rewrite <- whole. apply (in_subgroup i j group h h'); lia.
Qed.

Fixpoint hermite gs : Z * Z * Z :=
  match gs with
  | nil => (0, 0, 0)
  | g :: rest => with_vector (c0 g) (c1 g) (with_vector (c0 (w * g)%r) (c1 (w * g)%r) (hermite rest))
  end.

Lemma hermite_ok gs : let '(a, b, c) := hermite gs in 0 <= a /\ 0 <= c /\ has_basis (span R gs) a b c.
Proof.
  enough (let '(a, b, c) := hermite gs in
    0 <= a /\ 0 <= c /\ forall G, subgroup G -> (G a 0 /\ G b c <-> holds_all G gs))
    by (destruct hermite as [[a b] c]; intuition auto using basis_of_span).
  unfold holds_all. induction gs as [| g gs IH]; cbn [hermite].
  - split; [lia | split; [lia |]]. intros G [? _]. split; auto.
  - destruct hermite as [[a b] c], IH as (_ & _ & IH).
    generalize (with_vector_ok (c0 (w * g)%r) (c1 (w * g)%r) a b c).
    destruct (with_vector _ _ (a, b, c)) as [[a' b'] c'].
    intros (_ & _ & inner). generalize (with_vector_ok (c0 g) (c1 g) a' b' c').
    destruct with_vector as [[e f] h].
    intros (? & ? & outer). split; [auto | split; [auto |]]. intros G group.
    rewrite Forall_cons_iff, (outer G group), (inner G group), (IH G group). tauto.
Qed.

Lemma norm_of_basis I a b c : has_basis I a b c -> ideal_norm I = Z.abs (a * c).
Proof.
  intro basis. destruct (Z.eq_dec c 0) as [-> | hc]; [| destruct (Z.eq_dec a 0) as [-> | ha]].
  - rewrite (infinite_index I (element 0)); [lia |]. intros i j (x & y & _ & h)%basis. revert h.
    coordinates. lia.
  - rewrite (infinite_index I (of_Z R)); [lia |]. intros i j (x & y & h)%basis. revert h. coordinates.
    intros [? ?]. assert (y = 0) as -> by nia. lia.
  - rewrite (count_residues (xs := grid (fun q p => element p q) (below (Z.abs c)) (below (Z.abs a)))).
    { rewrite grid_length, !below_length; lia. }
    assert (same_residue : forall m i j k, In i (below (Z.abs m)) -> In j (below (Z.abs m)) ->
      i - j = k * m -> i = j).
    { intros m i j k ?%in_below ?%in_below ?. assert (k = 0 \/ 1 <= k \/ k <= -1) as [| [|]] by lia; nia. }
    repeat split.
    + apply (distinct_grid eq eq); auto using distinct_below.
      * intros q q' p p' ? ? (x & y & _ & h)%basis. revert h. coordinates. now apply same_residue.
      * intros q p p' ? ? (x & y & h)%basis. revert h. coordinates. intros [? ?].
        apply (same_residue a _ _ x); auto. assert (y = 0) as -> by nia. lia.
    + intros z _. destruct (division (c1 z) c) as [e range],
        (division (c0 z - ediv (c1 z) c * b) a) as [e' range'].
      eexists. split.
      * apply in_grid. exists (emod (c1 z) c), (emod (c0 z - ediv (c1 z) c * b) a). rewrite !in_below.
        split; [lia | split; [lia | reflexivity]].
      * apply basis. exists (ediv (c0 z - ediv (c1 z) c * b) a), (ediv (c1 z) c). coordinates. lia.
Qed.

Lemma principal_norm x : ideal_norm (multiples x) = Z.abs (norm x).
Proof.
  generalize (triangular_ok (c0 x) (c1 x) (c0 (w * x)%r) (c1 (w * x)%r)). destruct triangular as [[a b] c].
  intros (_ & area & same). rewrite (norm_of_basis _ a b c).
  - rewrite area. f_equal. coordinates. ring.
  - apply basis_of_span. intros G group. unfold holds_all. rewrite Forall_cons_iff, (same G group). intuition.
Qed.

(* An ideal with generators that can be computed. *)
Record explicit I := { generators : list R; spans : I = span R generators }.
Arguments generators {I}.
Arguments spans {I}.

Definition two_generators gs := let '(a, b, c) := hermite gs in element a 0 :: element b c :: nil.

Lemma two_generators_ok gs : span R gs = span R (two_generators gs).
Proof.
  unfold two_generators. generalize (hermite_ok gs). destruct hermite as [[a b] c]. intros (_ & _ & basis).
  apply same_members. split.
  - intros z (x & y & ? & ?)%basis. apply span_members. exists [x]%r, [y]%r. by_table; lia.
  - apply span_within. split; apply basis; [exists 1, 0 | exists 0, 1]; coordinates; lia.
Qed.

Definition explicit_span gs := Build_explicit (span R gs) gs eq_refl.

Lemma sum_spans {I J} (e : explicit I) (f : explicit J) :
  (I + J)%ideal = span R (generators e ++ generators f).
Proof. now rewrite <- span_app, <- !spans. Qed.

Definition explicit_sum {I J} (e : explicit I) (f : explicit J) := Build_explicit _ _ (sum_spans e f).

Definition product_generators gs hs := two_generators (grid (mul R) gs hs).

Lemma product_spans {I J} (e : explicit I) (f : explicit J) :
  (I * J)%ideal = span R (product_generators (generators e) (generators f)).
Proof. unfold product_generators. now rewrite <- two_generators_ok, <- span_grid, <- !spans. Qed.

Definition explicit_product {I J} (e : explicit I) (f : explicit J) := Build_explicit _ _ (product_spans e f).

Fixpoint explicit_power {I} (e : explicit I) k : explicit (I ^ k)%ideal :=
  match k with O => explicit_span _ | S m => explicit_product (explicit_power e m) e end.

Lemma explicit_basis {I} (e : explicit I) :
  let '(a, b, c) := hermite (generators e) in 0 <= a /\ 0 <= c /\ has_basis I a b c.
Proof. generalize (hermite_ok (generators e)). now rewrite <- spans. Qed.

Lemma member_test {I} (e : explicit I) z : z ∈ I <->
  lattice_test (hermite (generators e)) (c0 z) (c1 z) = true.
Proof.
  generalize (explicit_basis e). destruct hermite as [[a b] c]. intros (_ & _ & basis).
  rewrite <- lattice_test_ok. apply basis.
Qed.

Definition dec_member {I} (e : explicit I) z := Build_dec _ _ (member_test e z).

Lemma subset_test {I J} (e : explicit I) (f : explicit J) :
  subset I J <-> forallb (fun g => answer (dec_member f g)) (generators e) = true.
Proof.
  rewrite forallb_forall. rewrite (spans e) at 1. split.
  - intros part g ?. now apply member_test, part, in_span.
  - intro all. apply span_subset. intros g ?. now apply (member_test f), all.
Qed.

Definition dec_subset {I J} (e : explicit I) (f : explicit J) := Build_dec _ _ (subset_test e f).

Definition dec_same {I J} (e : explicit I) (f : explicit J) :=
  dec_as (same_members I J) (dec_and (dec_subset e f) (dec_subset f e)).

Lemma multiple_of x y : (exists k, y == x * k) <-> y ∈ multiples x.
Proof. rewrite in_multiples. split; intros [k ->]; exists k; ring. Qed.

Definition dec_multiple x y := dec_as (multiple_of x y) (dec_member (explicit_span _) y).

Lemma unit_of x : (exists v, x * v == [1]) <-> exists v, [1] == x * v.
Proof. split; intros [v ?]; now exists v. Qed.

Definition dec_unit x := dec_as (unit_of x) (dec_multiple x _).

Lemma coprime_elements x y : (exists u v, u * x + v * y == [1]) <-> [1] ∈ span R (x :: y :: nil).
Proof. rewrite span_members. split; intros (u & v & ?); now exists u, v. Qed.

Definition dec_coprime_elements x y := dec_as (coprime_elements x y) (dec_member (explicit_span _) _).

Lemma norm_is {I} (e : explicit I) k : (let '(a, _, c) := hermite (generators e) in a * c =? k) = true ->
  ideal_norm I = k.
Proof.
  generalize (explicit_basis e). destruct hermite as [[a b] c].
  intros (? & ? & ->%norm_of_basis) <-%Z.eqb_eq. nia.
Qed.

End Bases.
