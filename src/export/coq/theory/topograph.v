(* The small values of a binary quadratic form, by a walk in Conway's topograph.

   The triple (a, h, c) is the form a * x ^ 2 + (2 * h + t) * x * y + c * y ^ 2, which is the norm of
   a * x + (h + w) * y, divided by a. Euclid's algorithm on x and y takes the form left or right. The
   walk stops where the values only grow, and where it is back at its start, as along the river of an
   indefinite form. *)

Section Topograph.
Context {R : CommRing} {Q : Quadratic R}.

Definition form := (Z * Z * Z)%type.

(* The pair (a, h) names the ideal with the basis a, h + w. *)
Definition key := (Z * Z)%type.

Definition is_small a := 3 * (a * a) <=? Z.abs discriminant.

Definition to_left '((a, h, c) : form) : form := (a, h + a, a + (2 * h + t) + c).

Definition to_right '((a, h, c) : form) : form := (a + (2 * h + t) + c, h + c, c).

Definition flipped '((a, h, c) : form) : form := (c, - h - t, a).

Definition climbs '((a, h, c) : form) :=
  let b := 2 * h + t in (0 <? a * c) && (0 <=? a * b) && negb (is_small (a + b + c)).

Definition same_form '((a, h, c) : form) '((a', h', c') : form) := (a =? a') && (h =? h') && (c =? c').

Lemma same_form_ok f g : same_form f g = true -> f = g.
Proof.
  destruct f as [[a h] c], g as [[a' h'] c'].
  cbn.
  now intros [[->%Z.eqb_eq ->%Z.eqb_eq]%andb_prop ->%Z.eqb_eq]%andb_prop.
Qed.

Definition noted '((a, h, _) : form) (found : list key) :=
  if is_small a then (Z.abs a, h mod Z.abs a) :: found else found.

Definition walker := form -> list key -> option (list key).

Definition visit (start : form) (next : walker) : walker := fun f found =>
  let found := noted f (noted (flipped f) found) in
  let onward g found := if same_form g start then Some found else next g found in
  if climbs f then Some found else
  match onward (to_left f) found with Some found => onward (to_right f) found | None => None end.

(* Visits to the depth 2 ^ bits, and then goes on with the last walker. *)
Fixpoint visits (start : form) (bits : nat) (last : walker) : walker :=
  match bits with
  | O => visit start last
  | S less => fun f => visits start less (fun g => visits start less last g) f
  end.

(* A river is far shorter than 2 ^ depth_bits. *)
Definition depth_bits := Z.to_nat (Z.log2 (Z.abs discriminant) + 8).

Definition walk start := visits start depth_bits (fun _ _ => None) start.

Lemma by_visits (P : walker -> Prop) start : P (fun _ _ => None) ->
  (forall next, P next -> P (visit start next)) -> P (visits start depth_bits (fun _ _ => None)).
Proof.
  intros stop step. revert stop. generalize (fun (_ : form) (_ : list key) => @None (list key)).
  induction depth_bits as [| bits IH]; intros last h; [now apply step | exact (IH _ (IH _ h))].
Qed.

Lemma walk_keeps (P : form -> Prop) (good : key -> Prop) start found result :
  (forall f, P f -> P (to_left f) /\ P (to_right f) /\ P (flipped f)) ->
  (forall a h c, P (a, h, c) -> good (Z.abs a, h mod Z.abs a)) ->
  P start -> Forall good found -> walk start found = Some result -> Forall good result.
Proof.
  intros moves notes. unfold walk. generalize start at 1 3. revert found result.
  assert (note : forall f found, P f -> Forall good found -> Forall good (noted f found)).
  { intros [[a h] c] found ? ?. unfold noted. destruct is_small; eauto. }
  apply (by_visits (fun next => forall found result f, P f -> Forall good found ->
    next f found = Some result -> Forall good result));
    [discriminate |].
  intros next IH found result f hf all. destruct (moves f hf) as (hl & hr & hflip). unfold visit.
  apply (note _ _ hflip), (note _ _ hf) in all. destruct climbs; [congruence |].
  destruct (if same_form (to_left f) start then _ else _) as [middle |] eqn:e; [| discriminate].
  assert (Forall good middle) by (destruct same_form; [congruence | exact (IH _ _ _ hl all e)]).
  destruct (same_form (to_right f)); [congruence | now apply IH].
Qed.

(* At (x, y) the form is m, up to sign, and gives the ideal with the key (m, k). *)
Definition gives m k '((a, h, c) : form) x y :=
  Z.abs (a * x * x + (2 * h + t) * x * y + c * y * y) = m /\
  (m | x * a + y * (h + t + k)) /\ (m | x * (h - k) + y * c).

Lemma gives_left m k f x y : gives m k f x y -> gives m k (to_left f) (x - y) y.
Proof.
  destruct f as [[a h] c]. intros (value & [u ?] & [v ?]). repeat split; [| exists u | exists (u + v)]; lia.
Qed.

Lemma gives_right m k f x y : gives m k f x y -> gives m k (to_right f) x (y - x).
Proof.
  destruct f as [[a h] c]. intros (value & [u ?] & [v ?]). repeat split; [| exists (u + v) | exists v]; lia.
Qed.

Lemma gives_flipped m k f x y : gives m k f x y -> gives m k (flipped f) y (- x).
Proof.
  destruct f as [[a h] c]. intros (value & [u ?] & [v ?]). repeat split; [| exists v | exists (- u)]; lia.
Qed.

Lemma gives_negated m k f x y : gives m k f x y -> gives m k f (- x) (- y).
Proof.
  destruct f as [[a h] c]. intros (value & [u ?] & [v ?]). repeat split; [| exists (- u) | exists (- v)]; lia.
Qed.

Lemma noted_more f found : incl found (noted f found).
Proof. destruct f as [[a h] c]. unfold noted. destruct is_small; auto using incl_refl, incl_tl. Qed.

Lemma gives_noted m k f x found : 0 <= k < m -> is_small m = true -> 0 <= x ->
  gives m k f x 0 -> In (m, k) (noted f found).
Proof.
  destruct f as [[a h] c]. intros range small natural (value & divisor & [v e]).
  assert (size : m = Z.abs a * (x * x)) by (rewrite <- value, <- (Z.abs_eq (x * x)), <- Z.abs_mul by nia;
    f_equal; ring).
  assert (0 < x /\ 0 < Z.abs a) as [? ?] by nia.
  apply Z.divide_abs_r, Z.divide_pos_le in divisor; [| nia].
  rewrite Z.mul_0_l, Z.add_0_r, Z.abs_mul, (Z.abs_eq x) in divisor by lia.
  assert (x = 1) as -> by nia. unfold noted, is_small in *. rewrite <- (Z.abs_square a).
  replace (Z.abs a) with m by lia. rewrite small. left. f_equal. symmetry.
  apply (Z.mod_unique_pos _ _ v); lia.
Qed.

Lemma gives_nothing m k f x y : is_small m = true -> 0 < x -> 0 < y -> gives m k f x y -> climbs f = false.
Proof.
  destruct f as [[a h] c]. unfold gives, climbs, is_small. generalize (2 * h + t).
  intros b small%Z.leb_le ? ? [value _].
  apply not_true_is_false. intros [[ac%Z.ltb_lt ab%Z.leb_le]%andb_prop
    large%negb_true_iff%Z.leb_gt]%andb_prop.
  assert (1 <= x * x /\ 1 <= x * y /\ 1 <= y * y) as (? & ? & ?) by nia.
  enough (less : Z.abs (a + b + c) <= m).
  { apply (Z.square_le_mono_nonneg _ _ (Z.abs_nonneg _)) in less. rewrite Z.abs_square in less. lia. }
  rewrite <- value, <- !Z.mul_assoc. clear value small large.
  assert (0 < a /\ 0 <= b /\ 0 < c \/ a < 0 /\ b <= 0 /\ c < 0) as [(? & ? & ?) | (? & ? & ?)].
  - clear - ac ab. destruct (Z.lt_trichotomy a 0) as [| [|]]; [right | lia | left]; repeat split; nia.
  - assert (a <= a * (x * x) /\ b <= b * (x * y) /\ c <= c * (y * y)) by (repeat split; nia). lia.
  - assert (a * (x * x) <= a /\ b * (x * y) <= b /\ c * (y * y) <= c) by (repeat split; nia). lia.
Qed.

(* The walk finds each small value that the form takes where x and y are not negative. *)
Lemma walk_finds m k start found all : 0 <= k < m -> is_small m = true -> walk start found = Some all ->
  incl found all /\ forall x y, 0 <= x -> 0 <= y -> gives m k start x y -> In (m, k) all.
Proof.
  intros range small walked.
  set (finds (size : nat) f := forall x y, 0 <= x -> 0 <= y -> x + y < Z.of_nat size -> gives m k f x y ->
    In (m, k) all).
  enough (step : forall size, finds size start -> incl found all /\ finds (S size) start).
  { assert (every : forall size, finds size start) by (induction size; [intro; lia | now apply step]).
    split; [apply (step O), every |]. intros x y ? ?. apply (every (Z.to_nat (x + y + 1))); lia. }
  intros size smaller. enough (main : forall f found result,
    visits start depth_bits (fun _ _ => None) f found = Some result ->
    incl found result /\ (incl result all -> finds (S size) f)).
  { destruct (main _ _ _ walked). auto using incl_refl. }
  clear found walked. apply (by_visits (fun next => forall f found result, next f found = Some result ->
    incl found result /\ (incl result all -> finds (S size) f))); [discriminate |].
  intros next IH f found result. unfold visit. set (here := noted f _). intro visited.
  assert (onward : forall g found result,
    (if same_form g start then Some found else next g found) = Some result ->
    incl found result /\ (incl result all -> finds size g)).
  { intros g before after. destruct (same_form g start) eqn:e.
    - apply same_form_ok in e as ->. intros [= ->]. auto using incl_refl.
    - intros [? h]%IH. split; [auto |]. intros ? x y ? ? ?. apply h; auto; lia. }
  assert (incl here result /\ (incl result all -> climbs f = false -> finds size (to_left f) /\
    finds size (to_right f)))
    as [kept sides].
  { destruct climbs; [injection visited as <-; split; [apply incl_refl | discriminate] |].
    destruct (if same_form (to_left f) start then _ else _) as [middle |] eqn:e; [| discriminate].
    apply onward in e as [? ?], visited as [? ?]. split; [| split]; eauto using incl_tran. }
  split; [unfold here in kept; eauto using incl_tran, noted_more |]. intros part x y ? ? ? h.
  destruct (Z.eq_dec y 0) as [-> |]; [now apply part, kept, (gives_noted _ _ _ x) |].
  destruct (Z.eq_dec x 0) as [-> |].
  { apply gives_flipped in h. now apply part, kept, noted_more, (gives_noted _ _ _ y). }
  destruct (sides part) as [on_left on_right]; [apply (gives_nothing m k f x y); auto; lia |].
  destruct (Z_le_dec y x); [apply (on_left (x - y) y), gives_left, h | apply (on_right x (y - x)),
    gives_right, h]; lia.
Qed.

(* Both walks, for the two signs of x * y. *)
Definition small_values (f : form) :=
  match walk f nil with Some found => walk (flipped f) found | None => None end.

Lemma small_values_complete m k f x y all : 0 <= k < m -> is_small m = true ->
  small_values f = Some all -> gives m k f x y -> In (m, k) all.
Proof.
  unfold small_values. intros range small second h. destruct (walk f nil) eqn:first; [| discriminate].
  apply (walk_finds m k) in first as [_ first], second as [kept second]; auto.
  assert (upper : forall x y, 0 <= y -> gives m k f x y -> In (m, k) all).
  { clear x y h. intros x y ? h. destruct (Z_le_dec 0 x); [now apply kept, (first x y) |].
    apply (second y (- x)), gives_flipped; auto; lia. }
  destruct (Z_le_dec 0 y); [eauto | apply (upper (- x) (- y)), gives_negated, h; lia].
Qed.

End Topograph.
