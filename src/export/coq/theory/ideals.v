(* The ideals of any commutative ring. *)

(* An identity in a ring, in which integers may stand. *)
Ltac identity :=
  repeat first [rewrite of_Z_add | rewrite of_Z_mul | rewrite of_Z_sub | rewrite of_Z_opp]; ring.

(* The same, given that the sides differ by c times the difference of those of h. *)
Ltac combining c h :=
  let scaled := constr:(f_equal (mul _ c) h) in refine (same_gap _ _ _ _ _ _ scaled); identity.

Section Ideals.
Context {R : CommRing}.
Add Ring laws_for_ideals : (laws R).
Implicit Types (I J K : Ideal R) (a b c x y : R).
Local Open Scope ring_scope.

Lemma raised_sum x m k : raised x (m + k) = raised x m * raised x k.
Proof. induction m as [| m IH]; cbn [Nat.add raised]; rewrite ?IH; ring. Qed.

Lemma zero_mem I : [0] ∈ I.
Proof. apply holds_zero. Qed.

Lemma add_mem I a b : a ∈ I -> b ∈ I -> a + b ∈ I.
Proof. apply holds_sums. Qed.

Lemma mul_mem I c a : a ∈ I -> c * a ∈ I.
Proof. apply holds_multiples. Qed.

Lemma multiple_in {I} c {a x} : a ∈ I -> x = c * a -> x ∈ I.
Proof. intros ? ->. now apply mul_mem. Qed.

Lemma combination_in {I} c d {a b x} : a ∈ I -> b ∈ I -> x = c * a + d * b -> x ∈ I.
Proof. intros ? ? ->. auto using add_mem, mul_mem. Qed.

Lemma same_members I J : I = J <-> subset I J /\ subset J I.
Proof.
  split; [intros ->; now split | intros [forth back]].
  assert (same : member I = member J).
  { apply FunctionalExtensionality.functional_extensionality. intro x.
    apply PropExtensionality.propositional_extensionality. split; auto. }
  clear forth back. destruct I, J. cbn in same. subst. f_equal; apply proof_irrelevance.
Qed.

Lemma equal_subset I J : I = J -> subset I J.
Proof. now intros -> x. Qed.

Lemma subset_iff I J : subset I J <-> forall x, x ∈ I -> x ∈ J.
Proof. reflexivity. Qed.

(* To prove something of all the members of an ideal, from its generators. *)
Lemma by_generators (set P : R -> Prop) : (forall x, set x -> P x) -> P [0] ->
  (forall a b, P a -> P b -> P (a + b)) -> (forall c a, P a -> P (c * a)) ->
  forall x, x ∈ generated R set -> P x.
Proof. intros start zero sums multiples x h. exact (h (Build_Ideal R P zero sums multiples) start). Qed.

Lemma in_span x gs : In x gs -> x ∈ span R gs.
Proof. intros inside I all. auto. Qed.

Lemma span_subset gs I : (forall g, In g gs -> g ∈ I) -> subset (span R gs) I.
Proof. intros all x h. exact (h I all). Qed.

Lemma in_product I J a b : a ∈ I -> b ∈ J -> a * b ∈ (I * J)%ideal.
Proof. intros ? ? K all. eauto 6. Qed.

Lemma mul_subset_iff I J K : subset (I * J)%ideal K <-> forall a b, a ∈ I -> b ∈ J -> a * b ∈ K.
Proof.
  split; [auto using in_product |]. intros all x h. refine (h _ _). intros y (a & b & ? & ? & ->); auto.
Qed.

Lemma sum_members x I J : x ∈ (I + J)%ideal <-> exists a b, a ∈ I /\ b ∈ J /\ x = a + b.
Proof.
  split; [revert x; apply by_generators | intros (a & b & ? & ? & ->) K all; auto using add_mem].
  - intros x [|]; [exists x, [0] | exists [0], x]; repeat split; auto using zero_mem; ring.
  - exists [0], [0]. repeat split; auto using zero_mem; ring.
  - intros x y (a & b & ? & ? & ->) (c & d & ? & ? & ->).
    exists (a + c), (b + d). repeat split; auto using add_mem; ring.
  - intros c x (a & b & ? & ? & ->). exists (c * a), (c * b). repeat split; auto using mul_mem; ring.
Qed.

Lemma in_sum I J x : x ∈ I \/ x ∈ J -> x ∈ (I + J)%ideal.
Proof. intros h K all. auto. Qed.

Lemma sum_subset I J K : subset I K -> subset J K -> subset (I + J)%ideal K.
Proof. intros ? ? x h. refine (h _ _). intros y [|]; auto. Qed.

Lemma in_span_nil x : x ∈ span R nil <-> x = [0].
Proof.
  split; [| intros ->; apply zero_mem].
  revert x. apply by_generators; cbn; intros; subst; tauto || ring.
Qed.

Lemma in_span_cons x g gs : x ∈ span R (g :: gs) <-> exists c, x - c * g ∈ span R gs.
Proof.
  split; [revert x; apply by_generators | intros [c h]].
  - intros x [-> | h%in_span]; [exists [1]; apply (multiple_in [0] (zero_mem _)) |
      exists [0]; apply (multiple_in [1] h)]; ring.
  - exists [0]. apply (multiple_in [0] (zero_mem _)). ring.
  - intros a b [c ha] [d hb]. exists (c + d). apply (combination_in [1] [1] ha hb). ring.
  - intros c a [d h]. exists (c * d). apply (multiple_in c h). ring.
  - apply (combination_in [1] c (a := x - c * g) (b := g)); [| apply in_span; now left | ring].
    revert h. apply span_subset. auto using in_span, in_cons.
Qed.

(* x is the start plus a multiple of each generator. *)
Fixpoint reaches (start : R) (gs : list R) x : Prop :=
  match gs with nil => x = start | g :: rest => exists c, reaches (start + c * g) rest x end.

Lemma span_members x g gs : x ∈ span R (g :: gs) <-> exists c, reaches (c * g) gs x.
Proof.
  rewrite in_span_cons. apply ex_iff. intro c. generalize (c * g). clear c g.
  induction gs as [| g gs IH]; intro start; cbn [reaches].
  - rewrite in_span_nil. split; intro h; combining (of_Z R 1) h.
  - rewrite in_span_cons. apply ex_iff. intro c. rewrite <- IH.
    replace (x - (start + c * g)) with (x - start - c * g) by ring. reflexivity.
Qed.

Fixpoint all_in I g gs : Prop := match gs with nil => g ∈ I | h :: rest => g ∈ I /\ all_in I h rest end.

Lemma span_within I g gs : subset (span R (g :: gs)) I <-> all_in I g gs.
Proof.
  transitivity (Forall (member I) (g :: gs)).
  - rewrite Forall_forall. split; auto using span_subset, in_span.
  - revert g. induction gs as [| h gs IH]; intro g; rewrite Forall_cons_iff; cbn [all_in].
    + intuition.
    + now rewrite IH.
Qed.

Definition multiples g := span R (g :: nil).

Lemma in_multiples x g : x ∈ multiples g <-> exists c, x = c * g.
Proof. apply (span_members x g nil). Qed.

Lemma own_multiple g : g ∈ multiples g.
Proof. apply in_span. now left. Qed.

Lemma in_scaled x g I : x ∈ (multiples g * I)%ideal <-> exists y, y ∈ I /\ x = g * y.
Proof.
  split; [revert x; apply by_generators | intros (y & ? & ->); auto using in_product, own_multiple].
  - intros x (a & b & [c ->]%in_multiples & ? & ->). exists (c * b). split; [now apply mul_mem | ring].
  - exists [0]. split; [apply zero_mem | ring].
  - intros x y (a & ? & ->) (b & ? & ->). exists (a + b). split; [now apply add_mem | ring].
  - intros c x (a & ? & ->). exists (c * a). split; [now apply mul_mem | ring].
Qed.

(* The elements that c takes into K. *)
Definition taken_into c K : Ideal R.
Proof.
  refine {| member x := c * x ∈ K |}.
  - apply (multiple_in [0] (zero_mem K)). ring.
  - intros a b ha hb. apply (combination_in [1] [1] ha hb). ring.
  - intros d a h. apply (multiple_in d h). ring.
Defined.

Lemma product_commutes I J : (I * J = J * I)%ideal.
Proof.
  apply same_members. split; apply mul_subset_iff; intros a b ha hb;
    apply (multiple_in [1] (in_product _ _ _ _ hb ha)); ring.
Qed.

Lemma product_associates I J K : (I * (J * K) = I * J * K)%ideal.
Proof.
  assert (half : forall I J K, subset (I * (J * K))%ideal (K * (I * J))%ideal).
  { clear. intros I J K. apply mul_subset_iff. intros a x ha. revert x.
    apply (mul_subset_iff J K (taken_into a _)). intros b c hb hc.
    apply (multiple_in [1] (in_product _ _ _ _ hc (in_product _ _ _ _ ha hb)) (x := a * (b * c))). ring. }
  rewrite (product_commutes (I * J)%ideal). apply same_members. split; [apply half |].
  intros x h. now apply half, half.
Qed.

Lemma product_swaps I J K L : (I * J * (K * L) = I * K * (J * L))%ideal.
Proof.
  rewrite !product_associates, <- (product_associates I J), (product_commutes J).
  now rewrite product_associates.
Qed.

Lemma product_within I J : subset (I * J)%ideal J.
Proof. apply mul_subset_iff. auto using mul_mem. Qed.

Lemma one_times I : (multiples [1] * I)%ideal = I.
Proof.
  apply same_members. split; [apply product_within |].
  intros x h. apply in_scaled. exists x. split; [exact h | ring].
Qed.

Lemma span_app gs hs : (span R gs + span R hs)%ideal = span R (gs ++ hs).
Proof.
  apply same_members. split.
  - apply sum_subset; apply span_subset; auto using in_span, in_or_app.
  - apply span_subset. intros g [|]%in_app_iff; auto using in_sum, in_span.
Qed.

Lemma span_grid gs hs : (span R gs * span R hs)%ideal = span R (grid (mul R) gs hs).
Proof.
  apply same_members. split.
  - apply mul_subset_iff. intros a b ha. revert b. apply (span_subset hs (taken_into a _)).
    intros h hh. apply (multiple_in [1] (a := h * a) (x := a * h)); [| ring].
    revert a ha. apply (span_subset gs (taken_into h _)). intros g hg.
    apply (multiple_in [1] (a := g * h) (x := h * g)); [apply in_span, in_grid; eauto | ring].
  - apply span_subset. intros x (g & h & ? & ? & ->)%in_grid. auto using in_product, in_span.
Qed.

Lemma multiples_product a b : (multiples a * multiples b)%ideal = multiples (a * b).
Proof. apply span_grid. Qed.

Lemma power_of_sum I m k : (I ^ (m + k) = I ^ m * I ^ k)%ideal.
Proof.
  induction m as [| m IH]; cbn [Nat.add ideal_power]; [symmetry; apply one_times |].
  now rewrite IH, <- !product_associates, (product_commutes I).
Qed.

Lemma pow_equations I e : (e = 0 -> ideal_pow I e = multiples [1]) /\
  ((0 < e)%Z -> ideal_pow I e = (ideal_pow I (e - 1) * I)%ideal).
Proof.
  split; [now intros -> | intro]. unfold ideal_pow.
  now replace (Z.to_nat e) with (S (Z.to_nat (e - 1))) by lia.
Qed.

Definition nonzero I := I <> multiples [0].

Lemma nonzero_member I : nonzero I <-> exists x, x ∈ I /\ x <> [0].
Proof.
  split.
  - intro other. apply NNPP. intro none. apply other, same_members. split.
    + intros x h. replace x with (of_Z R 0) by (apply NNPP; eauto). apply zero_mem.
    + apply span_within, zero_mem.
  - intros (x & h & other) ->. apply in_multiples in h as [c ->]. apply other. ring.
Qed.

Lemma ideal_norm_nonneg I : (0 <= ideal_norm I)%Z.
Proof.
  unfold ideal_norm, number_of_classes.
  edestruct the_number_cases as [h | ->]; [| lia]. exact (let 'ex_intro _ _ (conj _ e) := h in
    eq_ind_r (Z.le 0) (Nat2Z.is_nonneg _) e).
Qed.

Definition congruent_modulo I x y := x - y ∈ I.

Lemma congruence_relation I : is_equivalence (congruent_modulo I).
Proof.
  unfold congruent_modulo. repeat split.
  - intro x. apply (multiple_in [0] (zero_mem I)). ring.
  - intros x y h. apply (multiple_in (- [1]) h). ring.
  - intros x y z h h'. apply (combination_in [1] [1] h h'). ring.
Qed.

(* The list has one element of each class modulo I. *)
Definition residue_system I := represents (fun _ => True) (congruent_modulo I).

Lemma count_residues {I xs} : residue_system I xs -> ideal_norm I = Z.of_nat (length xs).
Proof. apply count_classes, congruence_relation. Qed.

Lemma zero_divisors I a b : a * b ∈ I -> ~ a ∈ I -> ~ b ∈ I -> ~ prime_ideal I.
Proof. intros product ? ? [_ prime]. now destruct (prime a b product). Qed.

End Ideals.
