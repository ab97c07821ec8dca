(* The class group of a ring of integers, in any degree: it is finite, each ideal has an inverse
   class, and Lagrange's theorem holds. *)

Section Classes.
Context {R : CommRing} (is_domain : domain R).
Add Ring laws_for_classes : (laws R).
Implicit Types (I J K : Ideal R) (a b x y : R).
Local Open Scope ideal_scope.

Lemma equivalent_by I J : equivalent I J <->
  exists a b, a <> [0]%r /\ b <> [0]%r /\ multiples a * I = multiples b * J.
Proof.
  do 2 (apply ex_iff; intro). unfold regular. split; [tauto |].
  intros (? & ? & ?). repeat split; auto; intros c [|]%is_domain; tauto.
Qed.

Lemma one_nonzero : of_Z R 1 <> [0]%r.
Proof. apply not_eq_sym, is_domain. Qed.

Lemma equivalent_products I J K L : equivalent I J -> equivalent K L -> equivalent (I * K) (J * L).
Proof.
  rewrite !equivalent_by. intros (a & b & ? & ? & e) (c & d & ? & ? & e').
  exists (a * c)%r, (b * d)%r. repeat split; auto using nonzero_product.
  now rewrite <- !multiples_product, product_swaps, e, e', product_swaps.
Qed.

Lemma same_class I : equivalent I I.
Proof. apply equivalent_by. exists [1]%r, [1]%r. auto using one_nonzero. Qed.

Lemma equivalent_back I J : equivalent I J -> equivalent J I.
Proof. intros (a & b & ? & ? & ?). exists b, a. auto. Qed.

Lemma equivalent_via J I K : equivalent I J -> equivalent J K -> equivalent I K.
Proof.
  rewrite !equivalent_by. intros (a & b & ? & ? & e) (c & d & ? & ? & e').
  exists (c * a)%r, (b * d)%r. repeat split; auto using nonzero_product.
  rewrite <- !multiples_product, <- !product_associates, e, <- e', !product_associates.
  f_equal. apply product_commutes.
Qed.

Lemma class_relation : is_equivalence (@equivalent R).
Proof. repeat split; eauto using same_class, equivalent_back, equivalent_via. Qed.

Lemma scaled_class a I : a <> [0]%r -> equivalent (multiples a * I) I.
Proof. intro. apply equivalent_by. exists [1]%r, a. auto using one_nonzero, one_times. Qed.

Lemma nonzero_multiples a : nonzero (multiples a) <-> a <> [0]%r.
Proof. split; [now intros ? -> | intro; apply nonzero_member; eauto using own_multiple]. Qed.

Lemma nonzero_factors I J : nonzero (I * J) <-> nonzero I /\ nonzero J.
Proof.
  rewrite !nonzero_member. split.
  - intros (x & h & ?). split; exists x; split; auto; [rewrite product_commutes in h |];
      now apply product_within in h.
  - intros [(a & ? & ?) (b & ? & ?)]. exists (a * b)%r. auto using in_product, nonzero_product.
Qed.

Lemma nonzero_power I n : nonzero I -> nonzero (I ^ n).
Proof. intro. induction n; [apply nonzero_multiples, one_nonzero | now apply nonzero_factors]. Qed.

Lemma nonzero_class I J : equivalent I J -> nonzero I -> nonzero J.
Proof.
  intros (a & b & ?%nonzero_multiples & _ & e)%equivalent_by ?.
  apply (nonzero_factors (multiples b)). rewrite <- e. now apply nonzero_factors.
Qed.

Lemma cancel_element a I J : a <> [0]%r -> subset (multiples a * I) (multiples a * J) -> subset I J.
Proof.
  intros other part x h. apply (in_product _ _ _ _ (own_multiple a)), part, in_scaled in h as (y & ? & e).
  now rewrite (cancel is_domain other e).
Qed.

(* An ideal of multiples of a is a times another. *)
Lemma divided_by a I : subset I (multiples a) -> I = multiples a * taken_into a I.
Proof.
  intro part. apply same_members. split; intros x h.
  - destruct (proj1 (in_multiples _ _) (part x h)) as [c ->]. apply in_scaled. exists c.
    split; [apply (multiple_in [1]%r h (x := (a * c)%r)) |]; ring.
  - now apply in_scaled in h as (y & ? & ->).
Qed.

Lemma principal_class I : nonzero I -> (principal I <-> equivalent I (multiples [1]%r)).
Proof.
  intro other. split.
  - intros [g ->]. apply equivalent_by. exists [1]%r, g.
    repeat split; [apply one_nonzero | now apply nonzero_multiples | apply product_commutes].
  - intros (a & b & ha & _ & e)%equivalent_by. rewrite (product_commutes (multiples b)), one_times in e.
    assert (b ∈ multiples a * I)%ideal as (g & _ & ->)%in_scaled by (rewrite e; apply own_multiple).
    rewrite <- multiples_product in e. exists g.
    apply same_members. split; apply (cancel_element a); auto; rewrite e; now intro.
Qed.

(* Nakayama's lemma. *)
Lemma acts_as_one K gs : nonzero (span R gs) -> K * span R gs = span R gs -> K = multiples [1]%r.
Proof.
  set (J := span R gs). intros (z & inside & other)%nonzero_member same.
  assert (step : forall hs, subset (span R hs) J -> forall k, k ∈ K ->
    subset J (taken_into ([1] - k)%r (span R hs)) -> [1] ∈ K).
  { induction hs as [| g hs IH]; intros part k hk into.
    - apply into, in_span_nil, is_domain in inside as [e |]; [| tauto].
      apply (multiple_in [1]%r hk). combining (of_Z R 1) e.
    - assert (exists l, l ∈ K /\ ([1] - k) * g - l * g ∈ span R hs) as (l & hl & rest).
      { assert (h : g ∈ (K * J)%ideal) by (rewrite same; apply part, in_span, in_eq).
        revert h. apply (by_generators _ (fun x => exists l, l ∈ K /\ ([1] - k) * x - l * g ∈ span R hs)).
        - intros x (a & b & ha & [c h]%into%in_span_cons & ->). exists (c * a)%r.
          split; [now apply mul_mem | apply (multiple_in a h); ring].
        - exists [0]%r. split; [| apply (multiple_in [0]%r (a := [0]%r))]; apply zero_mem || ring.
        - intros a b (l & ? & h) (l' & ? & h'). exists (l + l')%r.
          split; [now apply add_mem | apply (combination_in [1]%r [1]%r h h'); ring].
        - intros c a (l & ? & h). exists (c * l)%r.
          split; [now apply mul_mem | apply (multiple_in c h); ring]. }
      apply IH with (k := (([1] + [1] - k - l) * k + l)%r); [| auto using add_mem, mul_mem |].
      + apply span_subset. auto using in_span, in_cons.
      + intros x [c h]%into%in_span_cons. apply (combination_in ([1] - k - l)%r c h rest (x := (_ * x)%r)).
        ring. }
  assert (one : [1] ∈ K).
  { apply (step gs (fun x h => h) [0]%r (zero_mem K)). intros x h. apply (mul_mem J _ _ h). }
  apply same_members. split; [intros x _; apply in_multiples; exists x; ring | now apply span_within].
Qed.

(* The polynomial X ^ n times that of the list. *)
Lemma monic_shifted (cs : list R) n a b :
  monic_at (repeat [0]%r n ++ cs) a b == raised a n * monic_at cs a b.
Proof. induction n as [| n IH]; cbn [repeat app monic_at raised]; rewrite ?IH; ring. Qed.

End Classes.

Section RingsOfIntegers.
Context {R : CommRing} (is_maximal : maximal R).
Add Ring laws_for_rings_of_integers : (laws R).
Implicit Types (I J K : Ideal R) (a b x y : R).
Local Open Scope ideal_scope.

Definition maximal_domain : domain R := proj1 is_maximal.

(* If a / b takes J into itself, two of its powers differ by an element of R. So it is integral. *)
Lemma multiplier_is_integral J a b :
  nonzero J -> b <> [0]%r -> subset (multiples a * J) (multiples b * J) -> a ∈ multiples b.
Proof.
  intros other hb stable. destruct is_maximal as (is_domain & [basis is_basis] & closed).
  destruct (holds_integer is_basis is_domain J other) as (k & positive & hk).
  destruct (finite_quotient is_basis k positive) as [box remainder].
  assert (powers : forall n, exists y, y ∈ J /\ [k] * raised a n == raised b n * y).
  { induction n as [| n (y & hy & e)]; [exists [k]%r; split; [auto | cbn; ring] |].
    apply (in_product _ _ _ _ (own_multiple a)), stable, in_scaled in hy as (z & ? & e').
    exists z. split; [auto |]. change ([k] * (a * raised a n) == b * raised b n * z).
    transitivity (raised b n * (a * y))%r; [combining a e | rewrite e'; ring]. }
  destruct (two_in_one_box (fun i r => exists q,
    [k] * raised a (Z.to_nat i) == raised b (Z.to_nat i) * ([k] * q + r)) box)
    as (i & j & r & ? & _ & [q e] & [q' e']).
  { intro i. destruct (powers (Z.to_nat i)) as (y & _ & e), (remainder y) as (q & r & ? & ->). eauto. }
  assert (exists n, Z.to_nat j = (Z.to_nat i + S n)%nat) as [n larger] by (exists (Z.to_nat (j - i - 1));
    lia).
  rewrite larger in e'. revert e e'. generalize (Z.to_nat i). intros m e e'.
  assert (relation : raised a m * (raised a (S n) - raised b (S n)) == (q' - q) * raised b (m + S n)%nat).
  { apply (cancel is_domain (positive_nonzero is_basis is_domain k positive)). rewrite !raised_sum in *.
    transitivity ([k] * (raised a m * raised a (S n)) - [k] * raised a m * raised b (S n))%r;
      [| rewrite e, e']; ring. }
  assert (exists cs, length cs = (m + S n)%nat /\
    monic_at cs a b == raised a m * (raised a (S n) - raised b (S n))) as ([| c cs] & size & value).
  { exists (repeat [0]%r m ++ (- [1])%r :: repeat [0]%r n ++ nil). split.
    - rewrite app_nil_r, app_length. cbn [length]. now rewrite !repeat_length.
    - rewrite monic_shifted. cbn [monic_at length]. rewrite monic_shifted, app_nil_r, repeat_length.
      cbn [monic_at raised]. ring. }
  { cbn in size. lia. }
  destruct (closed ((c - (q' - q))%r :: cs) a b hb) as [z ->]; [| apply in_multiples; exists z; ring].
  rewrite relation, <- size in value. cbn [monic_at length] in *.
  combining (of_Z R 1) value.
Qed.

Lemma cancel_class I J : nonzero J -> equivalent (I * J) J -> equivalent I (multiples [1]%r).
Proof.
  pose proof maximal_domain as is_domain. intros other (a & b & ha & hb & e)%(equivalent_by is_domain).
  assert (divided : multiples a * I = multiples b * taken_into b (multiples a * I)).
  { apply divided_by. intros x h. apply (multiplier_is_integral J); auto.
    rewrite <- e, product_associates. intros z (y & ? & ->)%in_scaled. now apply in_product. }
  apply (equivalent_by is_domain). exists a, b. repeat split; auto. rewrite divided. f_equal.
  destruct is_maximal as (_ & [basis is_basis] & _),
    (finitely_generated is_basis is_domain J other) as [gs ->].
  apply (acts_as_one is_domain _ gs other). rewrite product_associates, divided, <- product_associates in e.
  apply same_members. split; apply (cancel_element is_domain b); auto; rewrite e; now intro.
Qed.

Lemma finite_class_group : exists classes, represents (@nonzero R) equivalent classes.
Proof.
  destruct is_maximal as (is_domain & [basis is_basis] & _).
  destruct (nearly_principal is_basis is_domain) as (m & positive & near).
  destruct (ideals_above is_basis m positive) as [lists all].
  apply (finitely_many_classes (map (span R) lists) (class_relation is_domain)).
  intros I (x & inside & other & into)%near.
  assert (divided : multiples [m]%r * I = multiples x * taken_into x (multiples [m]%r * I)).
  { apply divided_by. intros z (a & ? & ->)%in_scaled. auto. }
  destruct (all (taken_into x (multiples [m]%r * I))) as (gs & ? & e).
  { apply (proj2 (in_scaled (x * [m])%r _ _)). exists x. split; [auto | ring]. }
  exists (span R gs). split; [now apply in_map |]. rewrite <- e. apply (equivalent_by is_domain).
  exists [m]%r, x. repeat split; auto. now apply (positive_nonzero is_basis).
Qed.

Lemma some_principal_power I : nonzero I -> exists n, equivalent (I ^ S n) (multiples [1]%r).
Proof.
  pose proof maximal_domain as is_domain. intro other.
  destruct finite_class_group as (classes & _ & _ & complete).
  destruct (two_in_one_box (fun i => equivalent (ideal_pow I i)) classes) as (i & j & J & ? & _ & hi & hj).
  { intro i. now apply complete, nonzero_power. }
  exists (Z.to_nat (j - i - 1)). apply (cancel_class _ (ideal_pow I i)); [now apply nonzero_power |].
  unfold ideal_pow in *. rewrite <- power_of_sum. replace (S _ + _)%nat with (Z.to_nat j) by lia.
  eauto using equivalent_via, equivalent_back.
Qed.

Lemma inverse_ideal I : nonzero I -> exists J g, g <> [0]%r /\ J * I = multiples g.
Proof.
  pose proof maximal_domain as is_domain. intro other. destruct (some_principal_power I other) as [n h].
  apply (nonzero_power is_domain _ (S n)) in other. apply principal_class in h as [g e]; auto.
  exists (I ^ n), g. split; [apply nonzero_multiples; now rewrite e in other | exact e].
Qed.

Lemma cancel_ideal I J K : nonzero I -> subset (I * J) (I * K) -> subset J K.
Proof.
  intros (L & g & other & e)%inverse_ideal part. apply (cancel_element maximal_domain g _ _ other).
  rewrite <- e, <- !product_associates. apply mul_subset_iff. auto using in_product.
Qed.

(* To contain is to divide. *)
Lemma divisor_of I J : nonzero I -> subset J I -> exists K, J = I * K.
Proof.
  intros (L & g & other & e)%inverse_ideal part. exists (taken_into g (L * J)).
  assert (same : multiples g * J = multiples g * (I * taken_into g (L * J))).
  { rewrite product_associates, (product_commutes _ I), <- product_associates, <- divided_by.
    - now rewrite product_associates, (product_commutes I), e.
    - rewrite <- e. apply mul_subset_iff. auto using in_product. }
  apply same_members. split; apply (cancel_element maximal_domain g); auto; rewrite same; now intro.
Qed.

Lemma class_order_is_least I : nonzero I -> 0 < class_order I /\ principal (ideal_pow I (class_order I)) /\
  forall m, 0 < m < class_order I -> ~ principal (ideal_pow I m).
Proof.
  pose proof maximal_domain as is_domain. intro other. destruct (some_principal_power I other) as [n h].
  destruct (least_natural (fun m => 0 < m /\ principal (ideal_pow I m)) (Z.of_nat (S n)))
    as (m & _ & [? ?] & least); [lia | |].
  { split; [lia |]. unfold ideal_pow. rewrite Nat2Z.id. apply principal_class; auto using nonzero_power. }
  assert (smaller : forall k, 0 < k < m -> ~ principal (ideal_pow I k)) by (intros k ? ?; apply (least k);
    intuition lia).
  replace (class_order I) with m; [auto | symmetry; apply the_number_is; [auto |]].
  intros k (? & ? & first). destruct (Z.lt_trichotomy k m) as [| [|]];
    [destruct (smaller k) | | destruct (first m)]; auto.
Qed.

Lemma principal_power I (n : nat) : nonzero I -> (principal (I ^ n) <-> divides (class_order I) (Z.of_nat n)).
Proof.
  pose proof maximal_domain as is_domain. intro other.
  destruct (class_order_is_least I other) as (positive & first & least). revert positive first least.
  generalize (class_order I). intros o positive first least. unfold ideal_pow in *.
  induction n as [n IH] using lt_wf_ind. destruct (Z_lt_dec (Z.of_nat n) o).
  - destruct n as [| n]; [split; [exists 0; lia | now exists [1]%r] |]. split.
    + intro h. destruct (least (Z.of_nat (S n))); [lia | now rewrite Nat2Z.id].
    + intros [k e]. assert (0 < k) by nia. nia.
  - transitivity (principal (I ^ (n - Z.to_nat o))).
    + rewrite !principal_class in * by auto using nonzero_power.
      assert (equivalent (I ^ n) (I ^ (n - Z.to_nat o))); [| split; eauto using equivalent_via,
        equivalent_back].
      rewrite <- (one_times (I ^ (n - _))). replace n with (Z.to_nat o + (n - Z.to_nat o))%nat at 1 by lia.
      rewrite power_of_sum. auto using equivalent_products, same_class.
    + rewrite IH by lia. split; intros [k e]; [exists (k + 1)%Z | exists (k - 1)]; lia.
Qed.

Definition product_of (ideals : list (Ideal R)) := fold_right ideal_product (multiples [1]%r) ideals.

(* Two lists of the same classes have equivalent products. *)
Lemma reordered xs : forall ys, distinct equivalent xs -> length xs = length ys ->
  (forall I, In I xs -> exists J, In J ys /\ equivalent I J) -> equivalent (product_of xs) (product_of ys).
Proof.
  pose proof maximal_domain as is_domain. induction xs as [| I xs IH]; intros ys apart size into.
  - destruct ys; [now apply same_class | discriminate].
  - destruct (into I (in_eq _ _)) as (J & (before & after & ->)%in_split & same), apart as [new apart].
    replace (product_of (before ++ J :: after)) with (J * product_of (before ++ after)).
    + apply equivalent_products, IH; auto; [rewrite app_length in *; cbn in size; lia |].
      intros K hk. destruct (into K (in_cons _ _ _ hk)) as (L & inside & ?). exists L.
      rewrite in_app_iff in *. destruct inside as [| [<- |]]; auto.
      destruct (new K hk). eauto using equivalent_via, equivalent_back.
    + clear. unfold product_of. induction before as [| K before IH]; cbn [app fold_right]; [reflexivity |].
      rewrite <- IH, !product_associates. f_equal. apply product_commutes.
Qed.

(* Multiplying by I permutes the classes, and so leaves their product as it is. *)
Lemma lagrange I : nonzero I ->
  0 < class_order I /\ divides (class_order I) (class_number R) /\ 0 < class_number R.
Proof.
  pose proof maximal_domain as is_domain. intro other. destruct finite_class_group as [classes all].
  replace (class_number R) with (Z.of_nat (length classes))
    by (symmetry; exact (count_classes (class_relation is_domain) all)).
  destruct all as (good & apart & complete). repeat split; [now apply class_order_is_least | |].
  - apply principal_power, principal_class, (cancel_class _ (product_of classes)); auto using nonzero_power.
    + clear apart complete. induction classes; [now apply nonzero_multiples, one_nonzero |].
      apply nonzero_factors; cbn in good; auto.
    + replace (I ^ length classes * product_of classes) with (product_of (map (ideal_product I) classes)).
      * apply reordered; [| apply map_length |].
        -- apply (distinct_map equivalent); [exact apart |]. intros J K _ _ same.
           destruct (inverse_ideal I other) as (L & g & ? & e).
           apply (equivalent_products is_domain L L) in same; [| now apply same_class].
           rewrite !product_associates, e in same.
           apply (equivalent_via is_domain (multiples g * J)); [now apply equivalent_back, scaled_class |].
           apply (equivalent_via is_domain _ _ _ same). now apply scaled_class.
        -- intros K (J & <- & ?)%in_map_iff. apply complete, nonzero_factors; auto.
      * clear. unfold product_of. induction classes as [| J rest IH]; cbn [map fold_right length ideal_power].
        -- symmetry. apply one_times.
        -- now rewrite IH, product_swaps, (product_commutes I).
  - destruct (complete I other) as (J & inside & _), classes; [destruct inside | cbn [length]; lia].
Qed.

End RingsOfIntegers.
