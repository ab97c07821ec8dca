(* The normal form of an expression in ideals is a sum of parts. A part is an element times a product
   of unknown ideals, which are named by their places in a list. *)

Section NormalForms.
Context {R : CommRing} (unknowns : list (Ideal R)).
Add Ring laws_for_normal_forms : (laws R).
Local Open Scope ideal_scope.

Definition part := (R * list nat)%type.

Fixpoint monomial (places : list nat) : Ideal R :=
  match places with
  | nil => multiples [1]%r
  | i :: rest => nth i unknowns (multiples [1]%r) * monomial rest
  end.

Definition part_value (p : part) := multiples (fst p) * monomial (snd p).

Definition sum_of_parts (ps : list part) :=
  generated R (fun x => exists p, In p ps /\ x ∈ part_value p).

Lemma in_sum_of_parts p ps : In p ps -> subset (part_value p) (sum_of_parts ps).
Proof. intros ? x ? I all. eauto. Qed.

Lemma parts_within ps I : (forall p, In p ps -> subset (part_value p) I) -> subset (sum_of_parts ps) I.
Proof. intros all x h. refine (h _ _). intros y (p & ? & ?). now apply (all p). Qed.

Lemma generators_as_parts gs : span R gs = sum_of_parts (map (fun g => (g, nil)) gs).
Proof.
  apply same_members. split.
  - apply span_subset. intros g h.
    apply (in_sum_of_parts (g, nil)); [now apply (in_map (fun g => (g, nil))) |].
    apply in_scaled. exists [1]%r. split; [apply own_multiple | cbn [fst]; ring].
  - apply parts_within. intros p (g & <- & h%in_span)%in_map_iff x (y & _ & ->)%in_scaled.
    apply (multiple_in y h). cbn [fst]. ring.
Qed.

Lemma unknown_as_parts i : nth i unknowns (multiples [1]%r) = sum_of_parts (([1]%r, i :: nil) :: nil).
Proof.
  transitivity (part_value ([1]%r, i :: nil)).
  - unfold part_value. cbn [fst snd monomial]. now rewrite one_times, product_commutes, one_times.
  - apply same_members. split; [apply in_sum_of_parts; now left | apply parts_within].
    now intros p [<- | []].
Qed.

Lemma add_parts {I J} ps qs :
  I = sum_of_parts ps -> J = sum_of_parts qs -> I + J = sum_of_parts (ps ++ qs).
Proof.
  intros -> ->. apply same_members. split.
  - apply sum_subset; apply parts_within; auto using in_sum_of_parts, in_or_app.
  - apply parts_within. intros p [h | h]%in_app_iff x hx; apply in_sum; [left | right];
      now apply (in_sum_of_parts p).
Qed.

Definition part_product (p q : part) : part := ((fst p * fst q)%r, snd p ++ snd q).

Lemma value_of_product p q : part_value (part_product p q) = part_value p * part_value q.
Proof.
  unfold part_value, part_product. cbn [fst snd]. rewrite product_swaps, multiples_product. f_equal.
  induction (snd p) as [| i rest IH]; cbn [app monomial]; [symmetry; apply one_times |].
  now rewrite IH, product_associates.
Qed.

Lemma multiply_parts {I J} ps qs :
  I = sum_of_parts ps -> J = sum_of_parts qs -> I * J = sum_of_parts (grid part_product ps qs).
Proof.
  intros -> ->. apply same_members. split.
  - apply mul_subset_iff. intros a b ha. revert b. apply (parts_within qs (taken_into a _)).
    intros q hq b hb. apply (multiple_in [1]%r (a := (b * a)%r) (x := (a * b)%r)); [| ring].
    revert a ha. apply (parts_within ps (taken_into b _)). intros p hp a ha.
    apply (in_sum_of_parts (part_product p q)); [apply in_grid; eauto |]. rewrite value_of_product.
    apply (multiple_in [1]%r (in_product _ _ _ _ ha hb)). ring.
  - apply parts_within. intros x (p & q & hp & hq & ->)%in_grid. rewrite value_of_product.
    apply mul_subset_iff. intros a b ha hb.
    apply in_product; [now apply (in_sum_of_parts p) | now apply (in_sum_of_parts q)].
Qed.

(* Whether each place occurs in the second list at least as often as in the first. *)
Definition divides_monomial (m k : list nat) :=
  forallb (fun i => count_occ Nat.eq_dec m i <=? count_occ Nat.eq_dec k i)%nat m.

Lemma monomial_within m k : divides_monomial m k = true -> subset (monomial k) (monomial m).
Proof.
  intro test. assert (fewer : forall i, (count_occ Nat.eq_dec m i <= count_occ Nat.eq_dec k i)%nat).
  { intro i. destruct (in_dec Nat.eq_dec i m) as [inside | ->%(count_occ_not_In Nat.eq_dec)]; [| lia].
    apply Nat.leb_le. revert i inside. now apply forallb_forall. }
  clear test. revert k fewer. induction m as [| i m IH]; intros k fewer.
  - intros x _. apply in_multiples. exists x. ring.
  - destruct (in_split i k) as (before & after & ->).
    { apply (count_occ_In Nat.eq_dec). specialize (fewer i). rewrite count_occ_cons_eq in fewer; lia. }
    replace (monomial (before ++ i :: after)) with (monomial (i :: before ++ after)).
    + apply mul_subset_iff. intros a b ha hb. apply in_product; [exact ha | revert b hb; apply IH].
      intro j. specialize (fewer j). rewrite count_occ_app in *. cbn [count_occ] in fewer.
      destruct (Nat.eq_dec i j); lia.
    + clear. induction before as [| j before IH]; cbn [app monomial] in *; [reflexivity |].
      rewrite <- IH, !product_associates. f_equal. apply product_commutes.
Qed.

(* Why each of the first parts lies in the sum of the second: it is 0, or a multiple of one of them. *)
Inductive absorbed (qs : list part) : list part -> Prop :=
| no_part : absorbed qs nil
| zero_part x m ps : x == [0] -> absorbed qs ps -> absorbed qs ((x, m) :: ps)
| multiple_part place c x m ps : let q := nth place qs ([0]%r, nil) in
    x == c * fst q -> divides_monomial (snd q) m = true -> absorbed qs ps -> absorbed qs ((x, m) :: ps).

Lemma absorbed_within qs ps : absorbed qs ps -> subset (sum_of_parts ps) (sum_of_parts qs).
Proof.
  intro all. apply parts_within. induction all as [| x m ps zero _ IH | place c x m ps q same test _ IH];
    [intros p [] | |]; intros p [<- |]; auto; intros z (y & hy & ->)%in_scaled; cbn [fst snd] in *; subst x.
  - apply (multiple_in [0]%r (zero_mem _)). ring.
  - destruct (nth_in_or_default place qs ([0]%r, nil)) as [inside | outside].
    + apply (in_sum_of_parts q _ inside), in_scaled. exists (c * y)%r. split; [| ring].
      now apply mul_mem, (monomial_within _ m).
    + unfold q. rewrite outside. apply (multiple_in [0]%r (zero_mem _)). cbn [fst]. ring.
Qed.

Lemma tidy_parts {I} ps qs : I = sum_of_parts ps -> absorbed qs ps -> absorbed ps qs -> I = sum_of_parts qs.
Proof. intros -> ? ?. apply same_members. auto using absorbed_within. Qed.

End NormalForms.
