(* A ring with the basis 1, w over the integers, where w ^ 2 = t * w + n. *)

Definition is_table (R : CommRing) (w : R) (t n : Z) (c0 c1 norm trace : R -> Z) :=
  forall x y k,
    (c0 w = 0 /\ c1 w = 1) /\ (c0 [k]%r = k /\ c1 [k]%r = 0) /\
    (c0 (x + y)%r = c0 x + c0 y /\ c1 (x + y)%r = c1 x + c1 y) /\
    (c0 (x * y)%r = c0 x * c0 y + n * c1 x * c1 y /\
     c1 (x * y)%r = c0 x * c1 y + c1 x * c0 y + t * c1 x * c1 y) /\
    norm x = c0 x * c0 x + t * c0 x * c1 x - n * c1 x * c1 x /\ trace x = 2 * c0 x + t * c1 x.

(* Proves that, for a ring whose operations are given by coordinates. *)
Ltac unfold_table :=
  intros ? ? ?; cbv -[Z.add Z.mul Z.sub Z.opp Z.pow ediv emod Z.abs Z.gcd]; repeat split; ring.

Class Quadratic (R : CommRing) := {
  w : R; t : Z; n : Z;
  c0 : R -> Z; c1 : R -> Z;
  norm : R -> Z; trace : R -> Z;
  by_coordinates : forall x y, c0 x = c0 y -> c1 x = c1 y -> x = y;
  table : is_table R w t n c0 c1 norm trace }.

Section Coordinates.
Context {R : CommRing} {Q : Quadratic R}.
Add Ring laws_for_coordinates : (laws R).
Implicit Types x y : R.

Definition discriminant := t * t + 4 * n.

Definition element a b : R := ([a] + [b] * w)%r.

Definition conjugate x := element (c0 x + t * c1 x) (- c1 x).

Lemma of_w : c0 w = 0 /\ c1 w = 1.
Proof. apply (table w w 0). Qed.

Lemma of_integer k : c0 [k]%r = k /\ c1 [k]%r = 0.
Proof. apply (table w w k). Qed.

Lemma of_sum x y : c0 (x + y)%r = c0 x + c0 y /\ c1 (x + y)%r = c1 x + c1 y.
Proof. apply (table x y 0). Qed.

Lemma of_product x y : c0 (x * y)%r = c0 x * c0 y + n * c1 x * c1 y /\
  c1 (x * y)%r = c0 x * c1 y + c1 x * c0 y + t * c1 x * c1 y.
Proof. apply (table x y 0). Qed.

Lemma of_difference x y : c0 (x - y)%r = c0 x - c0 y /\ c1 (x - y)%r = c1 x - c1 y.
Proof. generalize (of_sum (x - y)%r y). replace (x - y + y)%r with x by ring. lia. Qed.

Lemma of_element a b : c0 (element a b) = a /\ c1 (element a b) = b.
Proof.
  unfold element. destruct (of_sum [a] ([b] * w))%r as [-> ->], (of_product [b] w)%r as [-> ->].
  destruct (of_integer a) as [-> ->], (of_integer b) as [-> ->], of_w as [-> ->]. lia.
Qed.

Lemma norm_formula x : norm x = c0 x * c0 x + t * c0 x * c1 x - n * c1 x * c1 x.
Proof. apply (table x x 0). Qed.

Lemma trace_formula x : trace x = 2 * c0 x + t * c1 x.
Proof. apply (table x x 0). Qed.

End Coordinates.

(* Writes the goal in the coordinates of its variables. *)
Ltac coordinates :=
  unfold conjugate; rewrite ?norm_formula, ?trace_formula;
  let use both := (progress rewrite ?(proj1 both), ?(proj2 both)) in
  repeat match goal with
  | |- context [(?x + ?y)%r] => use (of_sum x y)
  | |- context [(?x - ?y)%r] => use (of_difference x y)
  | |- context [(?x * ?y)%r] => use (of_product x y)
  | |- context [element ?a ?b] => use (of_element a b)
  | |- context [of_Z _ ?k] => use (of_integer k)
  | |- context [@w ?R ?Q] => use (@of_w R Q)
  end.

Ltac by_table := apply by_coordinates; coordinates; try ring.

Section Domains.
Context {R : CommRing} {Q : Quadratic R}.
Add Ring laws_for_domains : (laws R).
Implicit Types x y : R.

Lemma same_coordinates {x y} : x = y -> c0 x = c0 y /\ c1 x = c1 y.
Proof. now intros ->. Qed.

Lemma norm_of_product x y : norm (x * y)%r = norm x * norm y.
Proof. coordinates. ring. Qed.

Lemma times_conjugate x : x * conjugate x == [norm x].
Proof. by_table. Qed.

Lemma four_norms x : 4 * norm x = trace x * trace x - discriminant * (c1 x * c1 x).
Proof. unfold discriminant. coordinates. ring. Qed.

Lemma nonzero_integer k : k <> 0 -> of_Z R k <> [0]%r.
Proof. intros ? [h _]%same_coordinates. revert h. now coordinates. Qed.

Lemma nonzero_norm x : ~ is_square discriminant -> x <> [0]%r -> norm x <> 0.
Proof.
  intros not_square other zero. pose proof (four_norms x) as e.
  destruct (Z.eq_dec (c1 x) 0) as [rational |].
  - apply other. revert zero. coordinates. rewrite rational. intro. by_table; nia.
  - apply not_square, (square_ratio _ (trace x) (Z.abs (c1 x))); [| rewrite Z.abs_square]; lia.
Qed.

Lemma quadratic_domain : domain R <-> ~ is_square discriminant.
Proof.
  split.
  - intros [_ no_divisors] [r e]. unfold discriminant in e.
    destruct (no_divisors (element (r - t) 2) (element (- r - t) 2)) as [h | h];
      [by_table; lia | |]; apply same_coordinates in h as [_ h]; revert h; now coordinates.
  - intro not_square. split; [now apply not_eq_sym, nonzero_integer |]. intros x y e. apply NNPP.
    intros [hx hy]%not_or_and. apply nonzero_norm in hx, hy; auto.
    generalize (norm_of_product x y). rewrite e, (norm_formula [0]%r).
    destruct (of_integer 0) as [-> ->]. nia.
Qed.

Lemma quadratic_basis : integral_basis (w :: [1]%r :: nil).
Proof.
  split; cbn [combination length].
  - intro x. exists (fun i => match i with O => c0 x | _ => c1 x end). by_table.
  - intros c h%same_coordinates. revert h. coordinates. intros ? [| [| i]]; lia.
Qed.

End Domains.
