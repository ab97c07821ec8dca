(* A quadratic field has the class number of a maximal order that spans it. *)

Section Fields.
Context {R : CommRing} {Q : Quadratic R} (is_maximal : maximal R).
Context {K : CommRing} (scalar : QQ -> K) (omega : K).
Context (scalar_integer : forall k, scalar [k]%r == [k]).
Context (scalar_product : forall p q, scalar (p * q)%r == scalar p * scalar q).
Context (nontrivial : of_Z K 1 <> [0]%r).
Context (root : omega * omega == [t] * omega + [n]).
Context (spanning : forall x, exists p q, x == scalar p + scalar q * omega).
Add Ring laws_for_the_order : (laws R).
Add Ring laws_for_the_field : (laws K).
Implicit Types (a b : R) (x y z : K).

Definition embedded a : K := ([c0 a] + [c1 a] * omega)%r.

Lemma embedded_integer k : embedded [k]%r == [k].
Proof. unfold embedded. coordinates. ring. Qed.

Lemma embedded_sum a b : embedded (a + b)%r == embedded a + embedded b.
Proof. unfold embedded. destruct (of_sum a b) as [-> ->]. identity. Qed.

Lemma embedded_product a b : embedded (a * b)%r == embedded a * embedded b.
Proof.
  unfold embedded. destruct (of_product a b) as [-> ->]. combining (- (of_Z K (c1 a) * [c1 b]))%r root.
Qed.

Lemma embedded_unit a : a <> [0]%r -> exists y, embedded a * y == [1].
Proof.
  intro other. apply nonzero_norm in other; [| apply quadratic_domain, is_maximal].
  destruct (proj2 (is_field QQ) [norm a]%r) as [q e].
  { intros e%Q2Qc_eq_iff. now apply (forward (inject_Z_injective _ _)) in e. }
  exists (embedded (conjugate a) * scalar q)%r.
  rewrite <- (scalar_integer 1), <- e, scalar_product, scalar_integer.
  rewrite <- embedded_integer, <- times_conjugate, embedded_product. ring.
Qed.

Lemma embedded_injective a b : embedded a = embedded b -> a = b.
Proof.
  intro same. apply NNPP. intro other. destruct (embedded_unit (a - b)%r) as [y e].
  - intro zero. apply other. combining (of_Z R 1) zero.
  - apply nontrivial. rewrite <- e. replace a with (a - b + b)%r in same by ring.
    rewrite embedded_sum in same. combining y same.
Qed.

Lemma is_quotient x : exists a b, b <> [0]%r /\ embedded b * x == embedded a.
Proof.
  destruct (spanning x) as (p & q & ->), (is_fraction p) as (i & k & ? & hp),
    (is_fraction q) as (j & l & ? & hq).
  apply (f_equal scalar) in hp, hq. rewrite scalar_product, !scalar_integer in hp, hq.
  exists (element (i * l) (j * k)), [k * l]%r. split; [apply nonzero_integer; nia |].
  rewrite embedded_integer. unfold embedded. destruct (of_element (i * l) (j * k)) as [-> ->].
  rewrite !of_Z_mul, <- hp, <- hq. ring.
Qed.

Lemma field_inverse x : x <> [0]%r -> exists y, x * y == [1].
Proof.
  intro other. destruct (is_quotient x) as (a & b & [u hu]%embedded_unit & e), (embedded_unit a) as [y hy].
  - intros ->. rewrite embedded_integer in e. apply other.
    transitivity (embedded b * u * x)%r; [rewrite hu; ring | combining u e].
  - exists (embedded b * y)%r. rewrite <- hy, <- e. ring.
Qed.

Lemma integers_of_field x : algebraic_integer x <-> exists a, x = embedded a.
Proof.
  split.
  - intros [cs zero]. destruct (is_quotient x) as (a & b & other & e).
    assert (value : embedded (monic_at (map (of_Z R) cs) a b) == raised (embedded b) (length cs) * monic_at
      (map (of_Z K) cs) x [1]).
    { assert (powers : forall k, embedded (raised b k) == raised (embedded b) k * raised [1] k).
      { induction k as [| k IH]; cbn [raised]; rewrite ?embedded_product, ?embedded_integer, ?IH; ring. }
      clear zero. induction cs as [| c cs IH]; cbn [map monic_at]; [rewrite embedded_integer;
        cbn [length raised]; ring |].
      rewrite embedded_sum, !embedded_product, IH, powers, embedded_integer, <- e. cbn [length raised].
      rewrite !map_length. ring. }
    destruct (proj2 (proj2 is_maximal) (map (of_Z R) cs) a b other) as [q ->].
    + apply embedded_injective. rewrite value, zero, embedded_integer. ring.
    + exists q. destruct (embedded_unit b other) as [u hu]. rewrite embedded_product in e.
      transitivity (embedded b * u * x)%r; [rewrite hu; ring |].
      transitivity (embedded b * u * embedded q)%r; [combining u e | rewrite hu; ring].
  - intros [a ->]. exists (norm a :: - trace a :: nil). cbn [map monic_at raised length].
    transitivity (embedded ([norm a] + a * ([- trace a] + a))%r).
    + rewrite embedded_sum, embedded_product, embedded_sum, !embedded_integer. ring.
    + rewrite <- embedded_integer. f_equal. by_table.
Qed.

Definition image (I : Ideal R) x := exists a, a ∈ I /\ x = embedded a.

Definition proportional (I J : K -> Prop) := exists z, z <> [0]%r /\ forall x, I x <-> J (z * x)%r.

Lemma proportion_relation : is_equivalence proportional.
Proof.
  repeat split.
  - intro I. exists [1]%r. split; [auto |]. intro x. now replace ([1] * x)%r with x by ring.
  - intros I J (z & [y e]%field_inverse & same). exists y.
    split; [intros ->; apply nontrivial; rewrite <- e; ring |].
    intro x. rewrite same. now replace (z * (y * x))%r with x by combining (- x)%r e.
  - intros I J L (z & [y e]%field_inverse & same) (z' & other & same'). exists (z' * z)%r. split.
    + intro zero. apply other. transitivity (z * y * z')%r; [rewrite e; ring | combining y zero].
    + intro x. rewrite same, same'. now replace (z' * z * x)%r with (z' * (z * x))%r by ring.
Qed.

(* a * I = b * J, in the order and in the field. *)
Lemma scaled_images a b z (I J : Ideal R) : b <> [0]%r -> embedded b * z == embedded a ->
  (subset (multiples a * I)%ideal (multiples b * J)%ideal <-> forall x, image I x -> image J (z * x)%r).
Proof.
  intros [u hu]%embedded_unit e. split.
  - intros part x (c & (d & ? & h)%(in_product _ _ _ _ (own_multiple a))%part%in_scaled & ->). exists d.
    split; [auto |].
    apply (f_equal embedded) in h. rewrite !embedded_product, <- e in h.
    transitivity (embedded b * u * z * embedded c)%r; [rewrite hu; ring |].
    transitivity (embedded b * u * embedded d)%r; [combining u h | rewrite hu; ring].
  - intros into c (d & ? & ->)%in_scaled. destruct (into (embedded d)) as (c & ? & h); [now exists d |].
    apply in_scaled. exists c. split; [auto |]. apply embedded_injective.
    rewrite !embedded_product, <- e, <- h. ring.
Qed.

Lemma proportional_images (I J : Ideal R) : equivalent I J <-> proportional (image I) (image J).
Proof.
  assert (both : forall a b z y, a <> [0]%r -> b <> [0]%r -> embedded b * z == embedded a -> z * y == [1] ->
    ((multiples a * I = multiples b * J)%ideal <-> forall x, image I x <-> image J (z * x)%r)).
  { intros a b z y ha hb e one. rewrite same_members, (scaled_images a b z), (scaled_images b a y); auto;
      [| rewrite <- e; combining (embedded b) one].
    assert (undo : forall x, y * (z * x) == x /\ z * (y * x) == x) by (intro x; split; combining x one).
    split.
    - intros [forth back] x. split; [auto |]. intros h%back. now rewrite (proj1 (undo x)) in h.
    - intro same. split; [apply same |]. intros x ?. apply same. now rewrite (proj2 (undo x)). }
  rewrite (equivalent_by (proj1 is_maximal)). split.
  - intros (a & b & ha & hb & same). destruct (embedded_unit a ha) as [v hv], (embedded_unit b hb) as [u hu].
    assert (one : embedded a * u * (embedded b * v) == [1]).
    { transitivity (embedded a * v * (embedded b * u))%r; [| rewrite hu, hv]; ring. }
    exists (embedded a * u)%r. split; [intro zero; apply nontrivial; rewrite <- one, zero; ring |].
    apply (both a b (embedded a * u)%r (embedded b * v)%r); auto. combining (embedded a) hu.
  - intros (z & [y one]%field_inverse & same). destruct (is_quotient z) as (a & b & hb & e).
    assert (a <> [0]%r).
    { intros ->. apply hb, embedded_injective. transitivity (embedded b * z * y)%r;
        [combining (- embedded b)%r one | rewrite e, embedded_integer; ring]. }
    exists a, b. repeat split; auto. now apply (both a b z y).
Qed.

Lemma fraction_field : field_class_number K = class_number R.
Proof.
  destruct (finite_class_group is_maximal) as [classes all].
  transitivity (Z.of_nat (length (map image classes))); [apply (count_classes proportion_relation) |
    rewrite map_length; symmetry; exact (count_classes (class_relation (proj1 is_maximal)) all)].
  destruct all as (good & apart & complete). split; [| split].
  - intros L (I & <- & (a & ? & other)%good%nonzero_member)%in_map_iff. repeat split.
    + intros x (b & _ & ->). apply integers_of_field. eauto.
    + exists (embedded a). split; [now exists a |]. rewrite <- embedded_integer.
      now intros ?%embedded_injective.
    + intros x y (b & ? & ->) (c & ? & ->). exists (b + c)%r. auto using add_mem, embedded_sum.
    + intros x y [b ->]%integers_of_field (c & ? & ->). exists (b * c)%r.
      auto using mul_mem, embedded_product.
  - apply (distinct_map _ _ _ _ apart). intros I J _ _. apply proportional_images.
  - intros L (integral & (x & inside & other) & sums & products).
    assert (scaled : forall a y, L y -> L (embedded a * y)%r) by (intros; apply products;
      [apply integers_of_field |]; eauto).
    assert (exists I : Ideal R, forall a, a ∈ I <-> L (embedded a)) as [I same].
    { unshelve eexists (Build_Ideal R (fun a => L (embedded a)) _ _ _); [| | | easy]; cbn beta; intros.
      - refine (substitute L _ (scaled [0]%r x inside)). rewrite embedded_integer. ring.
      - rewrite embedded_sum. auto.
      - rewrite embedded_product. auto. }
    destruct (complete I) as (J & ? & (z & ? & h)%proportional_images).
    + destruct (proj1 (integers_of_field x) (integral x inside)) as [a ->]. apply nonzero_member. exists a.
      split; [now apply same | intros ->; apply other, embedded_integer].
    + exists (image J). split; [now apply in_map |]. exists z. split; [auto |]. intro y. rewrite <- h. split.
      * intro hy. destruct (proj1 (integers_of_field y) (integral y hy)) as [a ->]. exists a.
      now rewrite same.
      * now intros (a & ?%same & ->).
Qed.

End Fields.
