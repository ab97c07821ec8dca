(* Each nonzero ideal of a quadratic domain is equivalent to a reduced one: a primitive ideal whose norm
   a has 3 * a ^ 2 <= |D|. *)

Section Reduction.
Context {R : CommRing} {Q : Quadratic R}.
Add Ring laws_for_reduction : (laws R).
Implicit Types (z : R) (gs : list R) (I J : Ideal R).

(* The norm of h + w. *)
Definition shifted_norm h := h * h + t * h - n.

Definition primitive '((a, h) : key) := span R ([a]%r :: element h 1 :: nil).

Lemma in_primitive a h z : (a | shifted_norm h) -> (z ∈ primitive (a, h) <-> (a | c0 z - c1 z * h)).
Proof.
  unfold primitive, shifted_norm. intros [c e]. rewrite span_members. split.
  - intros (u & v & ->). exists (c0 u - c1 u * h - c * c1 v). coordinates.
    replace n with (h * h + t * h - c * a) by lia. ring.
  - intros [x e']. exists [x]%r, [c1 z]%r. by_table. lia.
Qed.

Lemma primitive_basis a h z : (a | shifted_norm h) -> z ∈ primitive (a, h) -> exists x y,
  z = element (x * a + y * h) y.
Proof. intros valid [x e]%(in_primitive _ _ _ valid). exists x, (c1 z). by_table. lia. Qed.

Lemma nonzero_primitive k : nonzero (primitive k).
Proof.
  destruct k as [a h]. apply nonzero_member. exists (element h 1). split; [apply in_span; cbn; auto |].
  intros [_ e]%same_coordinates. revert e. now coordinates.
Qed.

Lemma same_primitive a h a' h' : Z.abs a = Z.abs a' -> (a | h' - h) -> (a | shifted_norm h) ->
  (a' | shifted_norm h') /\ primitive (a, h) = primitive (a', h').
Proof.
  intros size [k e] valid.
  assert (same : forall m, (a' | m) <-> (a | m)) by (intro; now rewrite <- Z.divide_abs_l, <- size,
    Z.divide_abs_l).
  replace h' with (h + k * a) by lia. assert (valid' : (a' | shifted_norm (h + k * a))).
  { apply same. destruct valid as [c ?]. exists (c + k * (2 * h + t + k * a)). unfold shifted_norm in *.
    lia. }
  split; [auto |]. apply same_members. split; intro z; rewrite !in_primitive, same by auto; intros [x ?];
    [exists (x - c1 z * k) | exists (x + c1 z * k)]; lia.
Qed.

(* The ideal with the basis a, b + c * w is c times a primitive one. *)
Lemma primitive_part I a b c : has_basis I a b c -> c <> 0 ->
  (a / c | shifted_norm (b / c)) /\ a = a / c * c /\ I = (multiples [c]%r * primitive (a / c, b / c)%Z)%ideal.
Proof.
  intros basis other.
  assert (ha : element a 0 ∈ I) by (apply basis; exists 1, 0; coordinates; lia).
  assert (hb : element b c ∈ I) by (apply basis; exists 0, 1; coordinates; lia).
  destruct (proj1 (basis _) (mul_mem I w _ ha)) as (_ & a' & _ & e),
    (proj1 (basis _) (mul_mem I w _ hb)) as (x & y & e0 & e1).
  revert e e0 e1. coordinates. intros. assert (a = a' * c /\ b = (y - t) * c) as [-> ->] by lia.
  rewrite !Z.div_mul by auto. split; [exists (- x); apply (Z.mul_reg_l _ _ c other); unfold shifted_norm;
    lia |].
  split; [reflexivity |]. unfold multiples, primitive. rewrite span_grid. cbn. apply same_members. split.
  - intros z (u & v & ? & ?)%basis. apply span_members. exists [u]%r, [v]%r. by_table; lia.
  - apply span_within. split; apply basis; [exists 1, 0 | exists 0, 1]; coordinates; lia.
Qed.

Lemma flat_basis I a b : has_basis I a b 0 -> I = multiples [0]%r.
Proof.
  intro basis. apply NNPP. intros (z & inside & other)%nonzero_member. apply other.
  destruct (proj1 (basis _) inside) as (_ & y & _ & e),
    (proj1 (basis _) (mul_mem I w _ inside)) as (_ & y' & _ & e').
  revert e'. coordinates. rewrite e. intro. by_table; lia.
Qed.

Context (not_square : ~ is_square discriminant).
Let is_domain := proj2 quadratic_domain not_square.

Lemma shifted_nonzero h : shifted_norm h <> 0.
Proof. intro. apply not_square. exists (2 * h + t). unfold discriminant, shifted_norm in *. lia. Qed.

(* The step of the reduction: multiply by the conjugate of h + w, and divide by a. *)
Lemma flipped_class a h c : shifted_norm h = a * c -> equivalent (primitive (a, h)) (primitive (c, - h - t)).
Proof.
  intro e. apply (equivalent_by is_domain). exists (element (- h - t) 1), [a]%r. repeat split.
  - intros [_ h1]%same_coordinates. revert h1. now coordinates.
  - apply nonzero_integer. generalize (shifted_nonzero h). lia.
  - unfold multiples, primitive, shifted_norm in *. rewrite !span_grid. cbn. apply same_members.
    split; apply span_within; split; apply span_members;
      [exists [0]%r, [1]%r | exists [-1]%r, [0]%r | exists [0]%r, [-1]%r | exists [1]%r, [0]%r]; by_table;
        lia.
Qed.

(* The ideal of the form is in the class of I. *)
Definition in_class I '((a, h, c) : form) := shifted_norm h = a * c /\ equivalent I (primitive (a, h)).

Lemma class_moves I f : in_class I f -> in_class I (to_left f) /\ in_class I (to_right f) /\
  in_class I (flipped f).
Proof.
  assert (flip : forall f, in_class I f -> in_class I (flipped f)).
  { intros [[a h] c] [e same]. split; [unfold shifted_norm in *; lia |].
    apply (equivalent_via is_domain _ _ _ same), flipped_class, e. }
  assert (shift : forall k a h c, in_class I (a, h, c) -> in_class I (a, h + k * a,
    c + k * (2 * h + t + k * a))).
  { intros k a h c [e same]. split; [unfold shifted_norm in *; lia |].
    destruct (same_primitive a h a (h + k * a)) as [_ <-]; auto; [exists k | exists c]; lia. }
  intro inside. split; [| split; [| auto]]; destruct f as [[a h] c].
  - apply (shift 1) in inside. refine (substitute _ _ inside). unfold to_left.
    apply f_equal2; [apply f_equal2 |]; lia.
  - apply flip, (shift (-1)), flip in inside. refine (substitute _ _ inside).
    unfold to_right, flipped. apply f_equal2; [apply f_equal2 |]; lia.
Qed.

(* The form of a key, with the middle coefficient at most a in absolute value. *)
Definition centered '((a, h) : key) : form :=
  let shift := (a + t) / 2 in let h := (h + shift) mod a - shift in (a, h, shifted_norm h / a).

Definition is_valid '((a, h) : key) := 0 < a /\ (a | shifted_norm h).

Lemma centered_ok k : is_valid k -> let '(a, h, c) := centered k in
  a = fst k /\ Z.abs (2 * h + t) <= a /\ in_class (primitive k) (a, h, c).
Proof.
  destruct k as [a h]. intros [positive valid]. unfold centered. set (h' := _ mod a - _).
  split; [reflexivity | split; [unfold h'; Z.div_mod_to_equations; lia |]].
  destruct (same_primitive a h a h') as [[c e] ->]; auto.
  - exists (- ((h + (a + t) / 2) / a)). unfold h'. rewrite Z.mod_eq; lia.
  - split; [rewrite e, Z.div_mul; lia | apply (same_class is_domain)].
Qed.

Definition is_reduced '((a, h) : key) := is_valid (a, h) /\ 0 <= h < a /\ is_small a = true.

Definition reduced (k : key) : key :=
  let '(a, h) := descend fst (fun k => is_small (fst k))
    (fun k => let '(c, h, _) := flipped (centered k) in (Z.abs c, h)) k in (a, h mod a).

Lemma least_residue a h : a <> 0 -> (a | shifted_norm h) ->
  (Z.abs a | shifted_norm (h mod Z.abs a)) /\ primitive (a, h) = primitive (Z.abs a, h mod Z.abs a).
Proof.
  intro. apply same_primitive; [lia |]. apply Z.divide_abs_l. exists (- (h / Z.abs a)). rewrite Z.mod_eq; lia.
Qed.

Lemma reduced_ok k : is_valid k -> is_reduced (reduced k) /\ equivalent (primitive k) (primitive (reduced k)).
Proof.
  intro valid. unfold reduced. match goal with |- context [descend ?size ?done ?step k] =>
    destruct (descend_ok (fun l => is_valid l /\
      equivalent (primitive k) (primitive l)) size done step k) as [kept small];
    [auto using same_class | | revert kept small; change (@descend key) with (@descend (Z * Z));
      destruct descend as [a h]; intros kept small] end.
  - intros l [hl same] large%Z.leb_gt. generalize (centered_ok l hl). destruct (centered l) as [[a h] c].
    intros (-> & near & inside). pose proof (proj1 inside) as e.
    apply class_moves in inside as (_ & _ & e' & next).
    assert (c <> 0) by (generalize (shifted_nonzero h); lia). cbn [flipped fst].
    destruct (same_primitive c (- h - t) (Z.abs c) (- h - t)) as [? same']; [lia | exists 0;
      lia | exists (fst l); lia |].
    rewrite <- same'. split; [split; [split; [lia | auto] | eauto using equivalent_via] |].
    assert ((2 * h + t) * (2 * h + t) <= fst l * fst l) by (rewrite <- Z.abs_square; nia).
    assert (4 * (fst l * c) = (2 * h + t) * (2 * h + t) - discriminant) by (unfold discriminant,
      shifted_norm in *; lia).
    generalize (Z.square_nonneg (2 * h + t)). intro. assert (positive : 0 < fst l) by (destruct l; apply hl).
    enough (- fst l < c < fst l) by lia. split; apply (Z.mul_lt_mono_pos_l _ _ _ positive); lia.
  - destruct kept as [[positive divisor] same], (least_residue a h) as [? e]; [lia | auto |].
    rewrite Z.abs_eq in * by lia. rewrite <- e. repeat split; auto; apply Z.mod_pos_bound; auto.
Qed.

(* A reduced ideal in the class of the generators, unless they are all 0. *)
Definition key_of gs : option key :=
  let '(a, b, c) := hermite gs in if c =? 0 then None else Some (reduced (a / c, b / c)).

Lemma key_of_ok gs : match key_of gs with
  | Some k => is_reduced k /\ equivalent (span R gs) (primitive k)
  | None => span R gs = multiples [0]%r
  end.
Proof.
  unfold key_of. generalize (hermite_ok gs). destruct hermite as [[a b] c]. intros (? & ? & basis).
  destruct (Z.eqb_spec c 0) as [-> | other]; [exact (flat_basis _ _ _ basis) |].
  destruct (primitive_part _ _ _ _ basis other) as (valid & e & ->), (reduced_ok (a / c, b / c)) as [? same].
  - split; [| auto]. enough (a / c <> 0) by (generalize (Z.div_pos a c); lia).
    intro zero. rewrite zero in valid. now apply Z.divide_0_l, shifted_nonzero in valid.
  - split; [auto |]. refine (equivalent_via is_domain _ _ _ _ same). now apply scaled_class, nonzero_integer.
Qed.

End Reduction.
