(* The topograph tells which reduced ideals are equivalent. That decides what is principal, finds the
   order of a class, and counts the classes. *)

Section Counting.
Context {R : CommRing} {Q : Quadratic R} (not_square : ~ is_square discriminant).
Add Ring laws_for_counting : (laws R).
Implicit Types (z : R) (gs : list R) (I J : Ideal R).
Let is_domain := proj2 quadratic_domain not_square.

(* An equivalence takes the least integer m of one ideal to an element of the other, at which the form
   is m. *)
Lemma equivalent_gives a h c m k : shifted_norm h = a * c -> is_valid (m, k) ->
  equivalent (primitive (a, h)) (primitive (m, k)) -> exists x y, gives m k (a, h, c) x y.
Proof.
  intros e [positive valid'] (u & v & hu & hv & same)%(equivalent_by is_domain).
  assert (valid : (a | shifted_norm h)) by (exists c; lia).
  assert (a <> 0) by (generalize (shifted_nonzero not_square h); lia).
  assert (across : forall I J u v z, (multiples u * I = multiples v * J)%ideal -> z ∈ J -> exists y,
    y ∈ I /\ v * z == u * y).
  { intros I J p q z both ?. apply in_scaled. rewrite both. apply in_product; auto using own_multiple. }
  assert (first : forall a h, [a] ∈ primitive (a, h)) by (intros; apply in_span; cbn; auto).
  assert (second : forall a h, element h 1 ∈ primitive (a, h)) by (intros; apply in_span; cbn; auto).
  destruct (across _ _ _ _ _ same (first m k)) as (alpha & inside & ratio).
  assert (moved : forall z z', v * z == u * z' -> alpha * z == [m] * z').
  { intros z z' h'. apply (cancel is_domain hu).
    transitivity (v * [m] * z)%r; [rewrite ratio; ring | combining (of_Z R m) h']. }
  destruct (across _ _ _ _ _ same (second m k)) as (i & (p & q & ->)%(primitive_basis _ _ _ valid) &
    hi%moved).
  destruct (across _ _ _ _ _ (eq_sym same) (first a h)) as (j & (p1 & q1 & ->)%(primitive_basis _ _ _
    valid') & h1%eq_sym%moved).
  destruct (across _ _ _ _ _ (eq_sym same) (second a h)) as (j & (p2 & q2 & ->)%(primitive_basis _ _ _
    valid') & h2%eq_sym%moved).
  apply (primitive_basis _ _ _ valid) in inside as (x & y & ->). exists x, y. unfold gives.
  set (F := a * x * x + _ + _). set (alpha := element (x * a + y * h) y) in *.
  assert (hn : n = h * h + t * h - a * c) by (unfold shifted_norm in e; lia).
  assert (size : norm alpha = a * F) by (unfold alpha, F; coordinates; rewrite hn; ring).
  (* Multiplying by alpha multiplies areas by its norm. *)
  set (area z z' := c0 z * c1 z' - c1 z * c0 z').
  assert (areas : forall u z z', area (u * z)%r (u * z')%r = norm u * area z z') by (intros; unfold area;
    coordinates; ring).
  assert (F = m * (x * q - y * p)).
  { generalize (areas alpha [1]%r (element k 1)). rewrite hi, size. unfold area, alpha. coordinates. intro.
    apply (Z.mul_reg_l _ _ a); lia. }
  assert (m = F * (p1 * q2 - q1 * p2)).
  { generalize (areas alpha (element (p1 * m + q1 * k) q1) (element (p2 * m + q2 * k) q2)).
    rewrite h1, h2, size.
    unfold area. clearbody F. coordinates. intro. apply (Z.mul_reg_l _ _ (a * m)); lia. }
  assert (exists s, Z.abs s = 1 /\ F = m * s) as (s & one & hF).
  { exists (x * q - y * p). split; [| auto]. apply unit_abs. exists (p1 * q2 - q1 * p2).
    apply (Z.mul_reg_l _ _ m); nia. }
  split; [rewrite hF, Z.abs_mul; lia |].
  assert (undone : forall z z', alpha * z == [m] * z' -> [a * s] * z == conjugate alpha * z').
  { intros z z' h'. apply (cancel is_domain (nonzero_integer m ltac:(lia))).
    transitivity (alpha * conjugate alpha * z)%r; [rewrite times_conjugate, size, hF;
      identity | combining (conjugate alpha) h']. }
  apply undone, same_coordinates in h1, h2. revert h1 h2. unfold alpha. coordinates. rewrite hn. clear - H.
  intros [e1 e1'] [e2 e2'].
  split; [exists (s * p1) | exists (s * p2)]; apply (Z.mul_reg_l _ _ a H).
  - apply (f_equal (Z.mul k)) in e1'. lia.
  - apply (f_equal (Z.mul k)) in e2'. lia.
Qed.

Definition same_key '((a, h) : key) '((a', h') : key) := if a =? a' then h =? h' else false.

Definition listed (k : key) keys := existsb (same_key k) keys.

Lemma listed_ok k keys : listed k keys = true <-> In k keys.
Proof.
  unfold listed. rewrite existsb_exists. destruct k as [a h]. split.
  - intros ([a' h'] & ? & e). cbn in e. destruct (Z.eqb_spec a a'); [apply Z.eqb_eq in e; congruence | easy].
  - exists (a, h). cbn. now rewrite !Z.eqb_refl.
Qed.

(* The reduced ideals in the class of a given one. *)
Definition class_of (k : key) := small_values (centered k).

Lemma class_of_ok k keys l : is_valid k -> class_of k = Some keys -> is_reduced l ->
  (listed l keys = true <-> equivalent (primitive k) (primitive l)).
Proof.
  unfold class_of. intros valid. generalize (centered_ok not_square k valid).
  destruct (centered k) as [[a h] c].
  intros (_ & _ & inside) walked. rewrite listed_ok. destruct l as [m j]. intros (valid' & range & small).
  split.
  - generalize (m, j). apply Forall_forall. unfold small_values in walked.
    destruct walk eqn:first in walked; [| discriminate].
    assert (notes : forall a h c, in_class (primitive k) (a, h, c) ->
      equivalent (primitive k) (primitive (Z.abs a, h mod Z.abs a))).
    { clear - not_square. intros a h c [e ?]. destruct (least_residue a h) as [_ <-]; auto;
        [generalize (shifted_nonzero not_square h) | exists c]; lia. }
    pose proof (fun start found result => walk_keeps _ (fun l => equivalent (primitive k) (primitive l))
      start found result (class_moves not_square _) notes) as keeps.
    apply keeps in first, walked; auto. now apply class_moves.
  - intro same. destruct inside as [e same'], (equivalent_gives a h c m j e valid') as (x & y & ?);
      eauto using small_values_complete, equivalent_via, equivalent_back.
Qed.

Lemma reduced_valid k : is_reduced k -> is_valid k.
Proof. destruct k. now intros []. Qed.

Definition equivalence_test gs hs : option bool :=
  match key_of gs, key_of hs with
  | Some k, Some l => option_map (listed l) (class_of k)
  | None, None => Some true
  | _, _ => Some false
  end.

Definition verdict (truth : bool) (A : Prop) := if truth then A else ~ A.

Lemma verdict_by truth (A : Prop) : (A <-> truth = true) -> verdict truth A.
Proof. destruct truth; cbn; intuition congruence. Qed.

Lemma equivalence_test_ok gs hs truth :
  equivalence_test gs hs = Some truth -> (equivalent (span R gs) (span R hs) <-> truth = true).
Proof.
  assert (not_zero : forall I k, equivalent I (primitive k) -> ~ equivalent I (multiples [0]%r)).
  { intros I k ? ?. apply (nonzero_class is_domain (primitive k) (multiples [0]%r));
      eauto using nonzero_primitive, equivalent_via, equivalent_back. }
  unfold equivalence_test. generalize (key_of_ok not_square gs), (key_of_ok not_square hs).
  destruct (key_of gs) as [k |], (key_of hs) as [l |].
  - intros [hk%reduced_valid first] [hl second]. destruct (class_of k) eqn:e; intros [= <-].
    rewrite (class_of_ok k _ l hk e hl). split; intro.
    + apply (equivalent_via is_domain (span R gs)); eauto using equivalent_via, equivalent_back.
    + apply (equivalent_via is_domain (primitive l)); eauto using equivalent_via, equivalent_back.
  - intros [_ ?%not_zero] -> [= <-]. easy.
  - intros -> [_ ?%not_zero] [= <-]. now split; [intros ?%equivalent_back |].
  - intros -> -> [= <-]. split; auto using same_class.
Qed.

Lemma equivalent_is {I J} (e : explicit I) (f : explicit J) truth :
  equivalence_test (generators _ e) (generators _ f) = Some truth -> verdict truth (equivalent I J).
Proof. intros h%equivalence_test_ok. rewrite <- !spans in h. now apply verdict_by. Qed.

Definition principal_test gs := if key_of gs then equivalence_test gs ([1]%r :: nil) else Some true.

Lemma principal_is {I} (e : explicit I) truth :
  principal_test (generators _ e) = Some truth -> verdict truth (principal I).
Proof.
  unfold principal_test. generalize (key_of_ok not_square (generators _ e)). rewrite <- spans.
  destruct key_of as [k |].
  - intros [_ same%equivalent_back] h%equivalence_test_ok. rewrite <- spans in h. apply verdict_by.
    now rewrite (principal_class is_domain I (nonzero_class is_domain _ _ same (nonzero_primitive k))).
  - intros zero [= <-]. now exists [0]%r.
Qed.

(* Whether, of the ideal and its products with the first powers of another, only the last is principal. *)
Fixpoint last_is_principal principals gs (count : nat) hs : bool :=
  match key_of hs, count with
  | Some k, O => listed k principals
  | Some (a, h), S less =>
      negb (listed (a, h) principals) &&
        last_is_principal principals gs less (grid (mul R) ([a]%r :: element h 1 :: nil) gs)
  | None, _ => false
  end.

Lemma class_order_is {I} (e : explicit I) order :
  option_map (fun principals => (0 <? order) &&
    last_is_principal principals (generators _ e) (Z.to_nat (order - 1)) (generators _ e))
    (class_of (1, 0)) = Some true -> class_order I = order.
Proof.
  destruct class_of as [principals |] eqn:found; intros [= [positive%Z.ltb_lt test]%andb_prop].
  assert (whole : primitive (1, 0) = multiples [1]%r).
  { apply same_members. split; intros z _; [apply in_multiples; exists z; ring | apply in_primitive;
      apply Z.divide_1_l]. }
  assert (decides : forall J k, is_reduced k -> equivalent J (primitive k) ->
    (listed k principals = true <-> principal J)).
  { intros J k hk same. rewrite (class_of_ok (1, 0) _ k (conj Z.lt_0_1 (Z.divide_1_l _)) found hk), whole,
      (principal_class is_domain).
    - split; eauto using equivalent_via, equivalent_back.
    - apply (nonzero_class is_domain (primitive k)); auto using equivalent_back, nonzero_primitive. }
  assert (all : forall count hs m, equivalent (I ^ m)%ideal (span R hs) ->
    last_is_principal principals (generators _ e) count hs = true ->
    forall i, (i <= count)%nat -> (principal (I ^ (i + m))%ideal <-> i = count)).
  { induction count as [| count IH]; intros hs m same; cbn [last_is_principal];
      generalize (key_of_ok not_square hs);
      (destruct key_of as [[a h] |]; [| discriminate]); intros [hk next];
      apply (equivalent_via is_domain _ _ _ same) in next; pose proof (decides _ _ hk next) as now.
    - intros ? i ?. replace i with O by lia. tauto.
    - intros [no%negb_true_iff rest]%andb_prop [| i] ?; [cbn [Nat.add]; rewrite <- now, no; easy |].
      rewrite Nat.add_succ_comm, (fun h => IH _ (S m) h rest); [lia | | lia].
      rewrite <- span_grid, <- spans. apply (equivalent_products is_domain); auto using same_class. }
  assert (exactly : forall m, 0 < m <= order -> (principal (ideal_pow I m) <-> m = order)).
  { intros m ?. unfold ideal_pow. replace (Z.to_nat m) with (Z.to_nat (m - 1) + 1)%nat by lia.
    rewrite (fun h => all _ _ 1%nat h test); [lia | | lia].
    rewrite <- spans. change (I ^ 1)%ideal with (multiples [1]%r * I)%ideal. rewrite one_times.
    apply (same_class is_domain). }
  apply the_number_is.
  - split; [auto | split; [apply exactly; lia | intros m ?; rewrite exactly; lia]].
  - intros m (? & h & least). destruct (Z_le_dec m order); [apply exactly; auto |].
    destruct (least order); [| apply exactly]; lia.
Qed.

Definition all_reduced : list key :=
  flat_map (fun a => if is_small a then map (pair a) (filter (fun h => shifted_norm h mod a =? 0) (below
    a)) else nil)
    (below (Z.sqrt (Z.abs discriminant) + 1)).

Lemma in_all_reduced k : In k all_reduced <-> is_reduced k.
Proof.
  unfold all_reduced. rewrite in_flat_map. split.
  - intros (a & _ & h). destruct (is_small a) eqn:small; [| easy].
    apply in_map_iff in h as (h & <- & [?%in_below ?%Z.eqb_eq]%filter_In).
    repeat split; auto; try lia. apply Z.mod_divide; lia.
  - destruct k as [a h]. intros ([? ?] & ? & small). exists a. rewrite small. split.
    + apply in_below. apply Z.leb_le in small. enough (a <= Z.sqrt (Z.abs discriminant)) by lia.
      apply Z.sqrt_le_square; nia.
    + apply in_map, filter_In. rewrite in_below, Z.eqb_eq, Z.mod_divide by lia. auto.
Qed.

(* Strikes out one class after another, and tells whether there are so many. *)
Fixpoint has_classes (count : nat) (keys : list key) : bool :=
  match count, keys with
  | O, nil => true
  | S less, k :: _ =>
      match class_of k with
      | Some class => has_classes less (filter (fun l => negb (listed l class)) keys)
      | None => false
      end
  | _, _ => false
  end.

Lemma has_classes_ok count : forall keys, (forall k, In k keys -> is_reduced k) ->
  has_classes count keys = true ->
  exists chosen, length chosen = count /\
    represents (fun k => In k keys) (fun k l => equivalent (primitive k) (primitive l)) chosen.
Proof.
  induction count as [| count IH]; intros [| k keys] good; try discriminate.
  - exists nil. now repeat split.
  - cbn [has_classes]. destruct class_of as [class |] eqn:e; [| discriminate].
    pose proof (fun l h => class_of_ok k class l (reduced_valid k (good k (in_eq _ _))) e (good l h)) as same.
    intros (chosen & <- & inside & apart & complete)%IH; [| now intros l [?%good _]%filter_In].
    exists (k :: chosen). repeat split; [| | exact apart |].
    + intros l [<- | [? _]%inside%filter_In]; cbn; auto.
    + intros l [? no%negb_true_iff]%inside%filter_In. now rewrite <- same, no.
    + intros l hl. destruct (listed l class) eqn:h.
      * exists k. split; [now left | now apply equivalent_back, same].
      * destruct (complete l) as (j & ? & ?); [apply filter_In; now rewrite h | exists j; cbn; auto].
Qed.

Lemma class_number_is h : (0 <=? h) && has_classes (Z.to_nat h) all_reduced = true -> class_number R = h.
Proof.
  intros [?%Z.leb_le (chosen & size & _ & apart & complete)%has_classes_ok]%andb_prop;
    [| apply in_all_reduced].
  unfold class_number. rewrite (count_classes (xs := map primitive chosen) (class_relation is_domain));
    [rewrite map_length; lia |].
  repeat split.
  - intros I (k & <- & _)%in_map_iff. apply nonzero_primitive.
  - apply (distinct_map _ _ _ _ apart). auto.
  - intros I other. destruct (finitely_generated quadratic_basis is_domain I other) as [gs ->].
    generalize (key_of_ok not_square gs). destruct key_of as [k |]; [| tauto].
    intros [(l & ? & ?)%in_all_reduced%complete ?]. eauto using in_map, equivalent_via.
Qed.

End Counting.
