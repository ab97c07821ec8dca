(* Division with remainder in an imaginary quadratic ring. The unit square is cut into quarters until
   each piece lies in one of the ellipses norm (r * z - q) < 1. *)

Inductive tiling :=
| Inside (r q0 q1 : Z)
| Quarters (lower_left lower_right upper_left upper_right : tiling).

Section Covering.
Context {R : CommRing} {Q : Quadratic R}.
Add Ring laws_for_covering : (laws R).

Definition norm_form x y := x * x + t * x * y - n * y * y.

(* The point (x, y) / side lies in the ellipse. *)
Definition is_near r q0 q1 x y side := norm_form (r * x - side * q0) (r * y - side * q1) < side * side.

(* For the square whose corners are (x, y) / side and (x + 1, y + 1) / side. *)
Fixpoint covers (multipliers : list Z) (tiles : tiling) x y side : bool :=
  match tiles with
  | Inside r q0 q1 => existsb (Z.eqb r) multipliers &&
      forallb (fun '(x, y) => norm_form (r * x - side * q0) (r * y - side * q1) <? side * side)
        ((x, y) :: (x + 1, y) :: (x, y + 1) :: (x + 1, y + 1) :: nil)
  | Quarters a b c d =>
      covers multipliers a (2 * x) (2 * y) (2 * side) &&
        covers multipliers b (2 * x + 1) (2 * y) (2 * side) &&
      covers multipliers c (2 * x) (2 * y + 1) (2 * side) &&
        covers multipliers d (2 * x + 1) (2 * y + 1) (2 * side)
  end.

Context (imaginary : discriminant < 0).

Lemma definite x y : 0 <= norm_form x y.
Proof.
  assert (4 * norm_form x y = (2 * x + t * y) * (2 * x + t * y) + - discriminant * (y * y)) by
    (unfold norm_form, discriminant; ring).
  generalize (Z.square_nonneg (2 * x + t * y)),
    (fun h => Z.mul_nonneg_nonneg (- discriminant) _ h (Z.square_nonneg y)). lia.
Qed.

(* An ellipse that holds the ends of a segment holds all of it. *)
Lemma convex x y u v part whole bound : 0 <= part <= whole -> norm_form x y < bound ->
  norm_form (x + whole * u) (y + whole * v) < bound -> norm_form (x + part * u) (y + part * v) < bound.
Proof.
  intros range start stop. destruct (Z.eq_dec part whole) as [-> |]; [auto |].
  assert (e : whole * norm_form (x + part * u) (y + part * v) = (whole - part) * norm_form x y +
    part * norm_form (x + whole * u) (y + whole * v) - whole * part * (whole - part) * norm_form u v) by
      (unfold norm_form; ring).
  assert (0 <= whole * part * (whole - part) * norm_form u v) by (repeat apply Z.mul_nonneg_nonneg;
    auto using definite; lia).
  apply (Z.mul_lt_mono_pos_l (whole - part)) in start; [| lia].
  apply Z.lt_le_incl, (Z.mul_le_mono_nonneg_l _ _ part) in stop; [| lia].
  apply (Z.mul_lt_mono_pos_l whole); lia.
Qed.

Lemma covers_ok multipliers X Y D tiles : 0 < D -> forall x y side, 0 < side ->
  covers multipliers tiles x y side = true ->
  0 <= side * X - x * D <= D -> 0 <= side * Y - y * D <= D -> exists r q0 q1, In r multipliers /\
    is_near r q0 q1 X Y D.
Proof.
  intro positive. induction tiles as [r q0 q1 | a ha b hb c hc d hd]; intros x y side ?; cbn [covers].
  - intros [(r' & ? & <-%Z.eqb_eq)%existsb_exists corners]%andb_prop across up. exists r, q0, q1.
    split; [auto |].
    rewrite forallb_forall in corners.
    assert (edge : forall j, j = y \/ j = y + 1 ->
      norm_form (side * (r * X - D * q0)) (D * (r * j - side * q1)) < D * D * (side * side)).
    { intros j either. generalize (corners (x, j)), (corners (x + 1, j)). rewrite !Z.ltb_lt. intros from to.
      generalize (convex (D * (r * x - side * q0)) (D * (r * j - side * q1)) r 0 _ _ (D * D * (side *
        side)) across).
      intro h. refine (Z.le_lt_trans _ _ _ _ (h _ _)); [apply Z.eq_le_incl; f_equal; ring | |];
        [clear to; rename from into end_ | clear from; rename to into end_];
        (apply (Z.mul_lt_mono_pos_l (D * D)) in end_; [unfold norm_form in *; lia | nia | destruct either;
          subst; cbn; auto]). }
    generalize (convex _ _ 0 r _ _ _ up (edge y (or_introl eq_refl))), (edge _ (or_intror eq_refl)).
    unfold is_near.
    intros h top. apply (Z.mul_lt_mono_pos_l (side * side)); [nia |]. unfold norm_form in *. lia.
  - intros [[[ka kb]%andb_prop kc]%andb_prop kd]%andb_prop ? ?. assert (twice : 0 < 2 * side) by lia.
    destruct (Z_le_dec (2 * (side * X - x * D)) D), (Z_le_dec (2 * (side * Y - y * D)) D);
      [apply (ha _ _ _ twice ka) | apply (hc _ _ _ twice kc) | apply (hb _ _ _ twice kb) | apply (hd _ _ _
        twice kd)]; lia.
Qed.

(* The property holds of one of the numbers. *)
Fixpoint one_of (P : Z -> Prop) r rest : Prop :=
  match rest with nil => P r | s :: rest => P r \/ one_of P s rest end.

Lemma almost_euclidean first rest tiles : covers (first :: rest) tiles 0 0 1 = true -> forall a b : R,
  b <> [0]%r ->
  one_of (fun r => exists q, Z.abs (norm ([r] * a - q * b)%r) < Z.abs (norm b)) first rest.
Proof.
  intros covered a b other.
  assert (natural : forall x : R, 0 <= norm x) by (intro; rewrite norm_formula; apply definite).
  assert (positive : 0 < norm b).
  { generalize (natural b). enough (norm b <> 0) by lia. apply nonzero_norm; auto. intros [r ?]. nia. }
  set (z := (a * conjugate b)%r). set (D := norm b) in *.
  destruct (covers_ok _ (c0 z mod D) (c1 z mod D) D _ positive 0 0 1 Z.lt_0_1 covered) as (r & q0 & q1 &
    inside & near);
    try (generalize (Z.mod_pos_bound (c0 z) D), (Z.mod_pos_bound (c1 z) D); lia).
  assert (exists q, Z.abs (norm ([r] * a - q * b)%r) < Z.abs D).
  { set (q := element (q0 + r * (c0 z / D)) (q1 + r * (c1 z / D))). exists q.
    rewrite !Z.abs_eq by (auto; lia). apply (Z.mul_lt_mono_pos_r D _ _ positive).
    refine (Z.le_lt_trans _ _ _ _ near).
    apply Z.eq_le_incl. transitivity (norm ([r] * z - q * [D])%r).
    - unfold D at 2. rewrite <- times_conjugate.
      replace ([r] * z - q * (b * conjugate b))%r with (([r] * a - q * b) * conjugate b)%r by (unfold z;
        ring).
      rewrite norm_of_product. f_equal. unfold D. coordinates. ring.
    - clearbody z D. unfold q, norm_form. rewrite !Z.mod_eq by lia. coordinates. ring. }
  clear covered. revert first inside.
  induction rest as [| s rest IH]; intros first [-> | inside]; cbn [one_of]; auto; easy.
Qed.

End Covering.
