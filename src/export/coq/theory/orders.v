(* A domain with a finite basis over the integers. The coordinates of an element measure its size, and
   Hurwitz's argument by the box principle shows that each ideal is close to a principal one. *)

Section Orders.
Context {R : CommRing}.
Add Ring laws_for_orders : (laws R).
Implicit Types (I J : Ideal R) (x y z : R) (es : list R).

Lemma cancel {x y z} : domain R -> x <> [0]%r -> x * y == x * z -> y = z.
Proof.
  intros [_ no_divisors] other h. destruct (no_divisors x (y - z)%r) as [| same]; [| tauto |].
  - combining (of_Z R 1) h.
  - combining (of_Z R 1) same.
Qed.

Lemma nonzero_product {x y} : domain R -> x <> [0]%r -> y <> [0]%r -> (x * y <> [0])%r.
Proof. intros [_ no_divisors] ? ? [|]%no_divisors; auto. Qed.

Lemma combination_linear es a b c d :
  [a] * combination es c + [b] * combination es d == combination es (fun i => a * c i + b * d i)%Z.
Proof. induction es as [| e es IH]; cbn [combination]; rewrite <- ?IH; identity. Qed.

Lemma combination_agrees es c d :
  (forall i, (i < length es)%nat -> c i = d i) -> combination es c = combination es d.
Proof.
  induction es as [| e es IH]; cbn [combination length]; intro same; [reflexivity |].
  now rewrite IH, same by auto.
Qed.

(* The coordinates of x are at most h in absolute value. *)
Definition within es h x :=
  exists c, x = combination es c /\ forall i, (i < length es)%nat -> Z.abs (c i) <= h.

Lemma within_sum {es h k x y} a b z l : within es h x -> within es k y ->
  z == [a] * x + [b] * y -> Z.abs a * h + Z.abs b * k <= l -> within es l z.
Proof.
  intros (c & -> & hc) (d & -> & hd) -> large. eexists. split; [apply combination_linear |].
  intros i range. specialize (hc i range). specialize (hd i range).
  rewrite Z.abs_triangle, !Z.abs_mul, <- large.
  apply Z.add_le_mono; apply Z.mul_le_mono_nonneg_l; auto using Z.abs_nonneg.
Qed.

Lemma within_zero es x : within es 0 x -> x == [0].
Proof.
  intros (c & -> & small). induction es as [| e es IH]; cbn [combination length] in *; [reflexivity |].
  replace (c (length es)) with 0 by (generalize (small (length es)); lia). rewrite IH by auto. ring.
Qed.

(* A linear map into R is bounded, if a bound holds for the image of each element of the list. *)
Lemma linear_bound (bound : Z -> R -> Prop) es :
  (forall h k x y a l, 0 <= h -> 0 <= k -> bound h x -> bound k y -> Z.abs a * h + k <= l ->
    bound l ([a] * x + y)%r) ->
  bound 0 [0]%r -> (forall e, exists h, 0 <= h /\ bound h e) ->
  exists C, 0 <= C /\ forall h x, 0 <= h -> within es h x -> bound (C * h) x.
Proof.
  intros adds zero each. induction es as [| e es (C & natural & IH)].
  - exists 0. split; [lia |]. now intros h x _ (c & -> & _).
  - destruct (each e) as (k & ? & he). exists (k + C). split; [lia |].
    intros h x ? (c & -> & small). cbn [combination length] in *.
    apply (adds k (C * h)); auto; [nia | apply IH; [| exists c]; auto |].
    generalize (small (length es) (Nat.lt_succ_diag_r _)). nia.
Qed.

Lemma finitely_many_within es h : exists box, forall x, within es h x -> In x box.
Proof.
  induction es as [| e es [box IH]]; [exists ([0]%r :: nil); intros x (c & -> & _); now left |].
  exists (grid (fun a y => [a - h] * e + y)%r (below (2 * h + 1)) box). intros x (c & -> & small).
  cbn [combination length] in *. apply in_grid. exists (c (length es) + h), (combination es c).
  repeat split; [| apply IH; exists c; auto | identity].
  apply in_below. generalize (small (length es)). lia.
Qed.

(* Gauss's elimination. The terms of a sequence in the span of a finite list cannot all be independent
   of those before them, which lie in the groups G. *)
Lemma dependence es : forall (G : nat -> R -> Prop) (v : nat -> R),
  (forall i, G i [0]%r) -> (forall i a b x y, G i x -> G i y -> G i ([a] * x + [b] * y)%r) ->
  (forall i j, (i < j)%nat -> G j (v i)) -> (forall i, exists c, v i = combination es c) ->
  exists i k, k <> 0 /\ G i ([k] * v i)%r.
Proof.
  induction es as [| e es IH]; intros G v zero linear earlier spanned; cbn [combination] in spanned.
  - exists O, 1. split; [lia |]. destruct (spanned O) as [_ ->].
    now replace ([1] * [0])%r with (of_Z R 0) by ring.
  - apply ClassicalEpsilon.choice in spanned as [c spanned]. set (lead i := c i (length es)).
    destruct (classic (exists j, lead j <> 0)) as [[j pivot] | none].
    + destruct (IH (fun i => G (S j + i)%nat)
        (fun i => [lead j] * v (S j + i)%nat + [- lead (S j + i)%nat] * v j)%r) as (i & k & ? & h); auto.
      * intros i i' ?. apply linear; apply earlier; lia.
      * intro i. eexists. rewrite <- (combination_linear es (lead j) (- lead (S j + i)%nat)
          (c (S j + i)%nat) (c j)), !spanned. unfold lead. identity.
      * exists (S j + i)%nat, (k * lead j). split; [lia |].
        apply (linear _ 1 (k * lead (S j + i)%nat) _ (v j)) in h; [| apply earlier; lia].
        refine (substitute _ _ h). identity.
    + apply IH; auto. intro i. exists (c i). rewrite spanned. fold (lead i).
      replace (lead i) with 0 by (apply NNPP; eauto). ring.
Qed.

(* x is a polynomial in z over the integers, of degree below n. *)
Fixpoint polynomial_in z (n : nat) x : Prop :=
  match n with O => x == [0] | S m => exists c y, polynomial_in z m y /\ x == [c] + z * y end.

Section Basis.
Context {basis : list R} (is_basis : integral_basis basis) (is_domain : domain R).

Lemma some_bound x : exists h, 0 <= h /\ within basis h x.
Proof.
  destruct (proj1 is_basis x) as [c ->].
  enough (exists h, 0 <= h /\ forall i, (i < length basis)%nat -> Z.abs (c i) <= h) as (h & ? & ?)
    by (exists h; split; [| exists c]; auto).
  induction (length basis) as [| n (h & ? & IH)]; [exists 0; split; lia | exists (h + Z.abs (c n))].
  split; [lia |]. intros i ?. destruct (Nat.eq_dec i n) as [-> |]; [| specialize (IH i)]; lia.
Qed.

Lemma zero_within : within basis 0 [0]%r.
Proof.
  destruct (some_bound [0]%r) as (h & _ & any). apply (within_sum 0 0 _ _ any any); [ring | lia].
Qed.

Lemma product_bound x : exists C, 0 <= C /\ forall h y, 0 <= h -> within basis h y ->
  within basis (C * h) (x * y)%r.
Proof.
  apply (linear_bound (fun h y => within basis h (x * y)%r)); [| | auto using some_bound].
  - intros h k y z a l _ _ hy hz ?. apply (within_sum a 1 _ _ hy hz); [ring | lia].
  - apply (within_sum 0 0 _ _ zero_within zero_within); [ring | lia].
Qed.

Lemma products_bound : exists C, 0 <= C /\ forall h x, 0 <= h -> within basis h x ->
  forall k y, 0 <= k -> within basis k y -> within basis (C * h * k) (x * y)%r.
Proof.
  apply (linear_bound (fun h x => forall k y, 0 <= k -> within basis k y -> within basis (h * k) (x * y)%r)).
  - intros h h' x x' a l _ _ hx hx' ? k y ? hy.
    apply (within_sum a 1 _ _ (hx k y H0 hy) (hx' k y H0 hy)); [ring | nia].
  - intros k y _ _. apply (within_sum 0 0 _ _ zero_within zero_within); [ring | lia].
  - exact product_bound.
Qed.

Lemma within_divided k h l x : 0 < k -> within basis h ([k] * x)%r -> h < k * (l + 1) -> within basis l x.
Proof.
  intros positive (c & same & small) ?. destruct (proj1 is_basis x) as [d ->]. exists d.
  split; [reflexivity |]. intros i range. specialize (small i range).
  assert (k * d i + -1 * c i = 0); [| replace (c i) with (k * d i) in small by lia;
    rewrite Z.abs_mul in small; nia].
  apply (proj2 is_basis (fun i => k * d i + -1 * c i)); [| exact range].
  rewrite <- combination_linear, <- same. change (-1) with (- (1)). identity.
Qed.

Lemma positive_nonzero k : 0 < k -> of_Z R k <> [0]%r.
Proof.
  intros positive zero. apply (proj1 is_domain). symmetry. apply (within_zero basis).
  apply (within_divided k 0); [lia | | lia]. rewrite zero.
  apply (within_sum 0 0 _ _ zero_within zero_within); [ring | lia].
Qed.

Lemma with_remainder x k : 0 < k -> exists q r, x == [k] * q + r /\ within basis k r.
Proof.
  intro. destruct (proj1 is_basis x) as [c ->].
  exists (combination basis (fun i => c i / k)), (combination basis (fun i => c i mod k)). split.
  - rewrite (combination_agrees basis c (fun i => k * (c i / k) + 1 * (c i mod k))).
    + rewrite <- combination_linear. ring.
    + intros i _. generalize (Z.div_mod (c i) k). lia.
  - eexists. split; [reflexivity |]. intros i _. generalize (Z.mod_pos_bound (c i) k). lia.
Qed.

Lemma finite_quotient k : 0 < k -> exists box, forall x, exists q r, In r box /\ x == [k] * q + r.
Proof.
  intro positive. destruct (finitely_many_within basis k) as [box all]. exists box. intro x.
  destruct (with_remainder x k positive) as (q & r & ? & ?). eauto.
Qed.

(* The powers of x are dependent, and the lowest term of a relation is a multiple of x. *)
Lemma divides_integer x : x <> [0]%r -> exists k y, 0 < k /\ x * y == [k].
Proof.
  intro other. set (v := raised x).
  assert (zero : forall i, polynomial_in x i [0]%r).
  { induction i; [reflexivity | exists 0, [0]%r; split; [auto | ring]]. }
  destruct (dependence basis (polynomial_in x) v zero) as (i & k & nonzero & h).
  - induction i as [| i IH]; cbn [polynomial_in]; intros a b y z; [intros -> ->; ring |].
    intros (c & y' & ? & ->) (d & z' & ? & ->). exists (a * c + b * d), ([a] * y' + [b] * z')%r.
    split; [auto | identity].
  - induction i as [| i IH]; intros [| j] less; try lia.
    + exists 1, [0]%r. split; [auto | cbn; ring].
    + exists 0, (v i). split; [apply IH; lia | unfold v; cbn [raised]; ring].
  - intro. apply is_basis.
  - enough (exists k y, k <> 0 /\ x * y == [k]) as (j & y & ? & e).
    { exists (j * j), (y * [j])%r. split; [nia | combining (of_Z R j) e]. }
    induction i as [| i IH].
    + exists k, [0]%r. split; [exact nonzero |]. change ([k] * [1] == of_Z R 0) in h.
      combining (- of_Z R 1)%r h.
    + destruct h as (c & y & lower & h). change (v (S i)) with (x * v i)%r in h.
      destruct (Z.eq_dec c 0) as [-> |].
      * apply IH. replace ([k] * v i)%r with y; [exact lower |].
        apply (cancel is_domain other). combining (- of_Z R 1)%r h.
      * exists c, ([k] * v i - y)%r. split; [auto | combining (of_Z R 1) h].
Qed.

Lemma holds_integer I : nonzero I -> exists k, 0 < k /\ [k] ∈ I.
Proof.
  intros (x & inside & (k & y & ? & e)%divides_integer)%nonzero_member. exists k.
  split; [auto |]. apply (multiple_in y inside). rewrite <- e. ring.
Qed.

(* Dirichlet: of the first multiples of a / x, two differ by nearly an element of R. *)
Lemma approximation : exists M, forall a x h, x <> [0]%r -> 0 <= h -> within basis h x ->
  exists t q, 0 < t <= M /\ within basis (h / 2) ([t] * a - q * x)%r.
Proof.
  destruct products_bound as (C & ? & bound). set (Q := 4 * C + 1).
  destruct (finitely_many_within basis (Q + 1)) as [box all]. exists (Z.of_nat (length box)).
  intros a x h (k & y & positive & inverse)%divides_integer natural small.
  (* The quotient t * a / x is q + s / Q + r / (Q * k). *)
  destruct (two_in_one_box (fun t s => exists q r,
    [Q] * [t] * a * y == [Q] * [k] * q + [k] * s + r /\ within basis k r) box)
    as (i & j & s & ? & ? & (q & r & e & hr) & (q' & r' & e' & hr')).
  { intro t. destruct (with_remainder ([t] * a * y)%r k positive) as (q & u & e & hu).
    destruct (with_remainder ([Q] * u)%r k positive) as (s & r & e' & hr). exists s. split.
    - apply all, (within_divided k (k * (Q + 1))); [lia | | lia].
      apply (within_sum Q (- (1)) _ _ hu hr); [rewrite e'; identity | unfold Q; nia].
    - exists q, r. split; [| exact hr]. transitivity ([Q] * [k] * q + [Q] * u)%r;
        [combining (of_Z R Q) e | rewrite e'; ring]. }
  exists (j - i), (q' - q)%r. split; [lia |].
  apply (within_divided (Q * k) (C * h * (2 * k))); [unfold Q; nia | |].
  - replace ([Q * k] * ([j - i] * a - (q' - q) * x))%r with (x * (r' - r))%r.
    + apply bound; auto; [lia |]. apply (within_sum 1 (- (1)) _ _ hr' hr); [identity | lia].
    + transitivity (x * ([Q] * [j] * a * y - [Q] * [i] * a * y - [Q] * [k] * (q' - q)))%r;
        [rewrite e, e'; ring | combining ([Q] * [j - i] * a)%r inverse].
  - assert (h < 2 * (h / 2 + 1)) by (Z.div_mod_to_equations; lia).
    assert (2 * C * h < Q * (h / 2 + 1)) by (unfold Q; nia). nia.
Qed.

(* Hurwitz: one integer m takes every ideal into the multiples of its least element. *)
Lemma nearly_principal : exists m, 0 < m /\ forall I, nonzero I ->
  exists x, x ∈ I /\ x <> [0]%r /\ forall a, a ∈ I -> [m] * a ∈ multiples x.
Proof.
  destruct approximation as [M near].
  assert (exists m, 0 < m /\ forall t, In t (below M) -> (t + 1 | m)) as (m & positive & common).
  { generalize (fun t => proj1 (in_below t M)). induction (below M) as [| t ts IH]; intro range.
    - exists 1. now split.
    - destruct IH as (m & ? & IH); [cbn in range; auto |]. exists ((t + 1) * m).
      split; [generalize (range t (in_eq _ _)); nia |].
      intros s [<- |]; auto using Z.divide_factor_l, Z.divide_mul_r. }
  exists m. split; [exact positive |]. intros I (some & ? & ?)%nonzero_member.
  destruct (some_bound some) as (H' & ? & ?).
  destruct (least_natural (fun h => exists x, x ∈ I /\ x <> [0]%r /\ within basis h x) H')
    as (h & natural & (x & inside & other & small) & least); eauto.
  exists x. repeat split; auto. intros a ha.
  destruct (near a x h other natural small) as (t & q & ? & smaller).
  assert (exact : [t] * a - q * x == [0]).
  { apply NNPP. intro. apply (least (h / 2)).
    - assert (h <> 0) by (intros ->; now apply within_zero in small). Z.div_mod_to_equations. lia.
    - exists ([t] * a - q * x)%r. repeat split; auto. apply (combination_in [t]%r (- q)%r ha inside). ring. }
  destruct (common (t - 1)) as [c ->]; [apply in_below; lia |].
  apply in_multiples. exists ([c] * q)%r. combining (of_Z R c) exact.
Qed.

(* An ideal that holds k is generated by k and some of the remainders modulo k. *)
Lemma ideals_above k : 0 < k -> exists lists, forall I, [k] ∈ I -> exists gs, In gs lists /\ I = span R gs.
Proof.
  intros [box remainder]%finite_quotient.
  assert (exists lists, forall I, [k] ∈ I -> exists gs, In gs lists /\ subset (span R gs) I /\
    [k] ∈ span R gs /\ forall r, In r box -> r ∈ I -> In r gs) as [lists all].
  { clear remainder. induction box as [| r box [lists IH]].
    - exists (([k]%r :: nil) :: nil). intros I ?. eexists.
      repeat split; [now left | | apply own_multiple | easy].
      now apply span_within.
    - exists (lists ++ map (cons r) lists). intros I (gs & ? & part & hk & others)%IH.
      destruct (classic (r ∈ I)); [exists (r :: gs) | exists gs]; repeat split; auto using in_or_app, in_map.
      + apply span_subset. intros g [<- |]; auto using in_span.
      + revert hk. apply span_subset. auto using in_span, in_cons.
      + intros s [<- |]; cbn; auto.
      + intros s [<- |]; auto; tauto. }
  exists lists. intros I hk. destruct (all I hk) as (gs & ? & part & hk' & others). exists gs.
  split; [auto |]. apply same_members. split; [| exact part]. intros x inside.
  destruct (remainder x) as (q & r & ? & ->). apply (combination_in q [1]%r hk' (b := r)); [| ring].
  apply in_span, others; auto. apply (combination_in [1]%r (- q)%r inside hk). ring.
Qed.

Lemma finitely_generated I : nonzero I -> exists gs, I = span R gs.
Proof.
  intros (k & [lists all]%ideals_above & hk)%holds_integer. destruct (all I hk) as (gs & _ & ?). eauto.
Qed.

Lemma finitely_many_residues I : nonzero I -> exists xs, residue_system I xs.
Proof.
  intros (k & [box remainder]%finite_quotient & hk)%holds_integer.
  apply (finitely_many_classes box (congruence_relation I)). intros x _.
  destruct (remainder x) as (q & r & ? & ->). exists r. split; [auto |]. apply (multiple_in q hk). ring.
Qed.

End Basis.

End Orders.
