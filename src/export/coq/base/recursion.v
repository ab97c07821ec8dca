(* Induction, and what is defined by recursion: powers, sums, products and functions. *)

Lemma strong_induction (P : Z -> Prop) :
  (forall n, (forall m, 0 <= m -> m < n -> P m) -> P n) -> forall n, P n.
Proof.
  intros step n. apply step. intros m natural _. revert m natural.
  apply Z_lt_induction. intros m smaller. apply step; auto.
Qed.

(* x to the power e. For e < 0 it is (1 / x) ^ (- e), where 1 / x is 0 unless x is a unit. *)
Definition signed {T} (one : T) (times : T -> T -> T) (raise : T -> Z -> T) (inv : T -> T) x e :=
  if e <? 0 then raise (times one (inv x)) (- e) else raise x e.
Definition int_inv x := if Z.abs x =? 1 then x else 0.
Definition int_pow := signed 1 Z.mul Z.pow int_inv.
Definition ring_pow (R : CommRing) := signed (of_Z R 1) (mul R) (fun x e => pow R x (Z.to_N e)).
Definition table_pow {T} (one : T) times :=
  signed one times (fun x e => power one times x (Z.to_nat e)).

(* f a, ..., f b, joined from the left. If b < a there is no term. *)
Section Ranges.
  Context {T : Type} (join : T -> T -> T) (empty : T).
  Fixpoint first_terms (a : Z) (f : Z -> T) (count : nat) : T :=
    match count with O => empty | S i => join (first_terms a f i) (f (a + Z.of_nat i)) end.
  Definition over_range a b f := first_terms a f (Z.to_nat (b - a + 1)).
End Ranges.
Definition int_sum := over_range Z.add 0.
Definition int_prod := over_range Z.mul 1.
Definition ring_sum (R : CommRing) := over_range (add R) (of_Z R 0).
Definition ring_prod (R : CommRing) := over_range (mul R) (of_Z R 1).

(* The function whose value at n is (cases g n), where g has its values from 0 to n - 1, and is zero
   elsewhere. *)
Section Recursion.
  Context {T : Type} (zero : T) (cases : (Z -> T) -> Z -> T).
  Fixpoint first_values (count : nat) : Z -> T :=
    match count with
    | O => fun _ => zero
    | S i => let g := first_values i in let n := Z.of_nat i in let last := cases g n in
             fun m => if m =? n then last else g m
    end.
  Definition earlier n := first_values (Z.to_nat n).
  Definition recursion n := cases (earlier n) n.

  Lemma earlier_agrees n m : 0 <= m /\ m < n -> earlier n m = recursion m.
  Proof.
    intro range. unfold recursion, earlier. assert (below : (Z.to_nat m < Z.to_nat n)%nat) by lia.
    induction (Z.to_nat n) as [| i IH]; [lia | cbn [first_values]].
    destruct (Z.eqb_spec m (Z.of_nat i)) as [-> |]; [rewrite Nat2Z.id; reflexivity | apply IH; lia].
  Qed.
End Recursion.

(* Proves that a list of cases gives the one whose condition is assumed. *)
Ltac by_its_case :=
  intro; repeat lazymatch goal with
  | |- (if ?n =? ?i then _ else _) = _ => destruct (Z.eqb_spec n i); try (exfalso; lia)
  end; reflexivity.

Lemma range_equations {T} join (empty : T) a b f :
  (b < a -> over_range join empty a b f = empty) /\
  (a <= b -> over_range join empty a b f = join (over_range join empty a (b - 1) f) (f b)).
Proof.
  unfold over_range; split; intro.
  - replace (Z.to_nat (b - a + 1)) with O by lia; reflexivity.
  - replace (Z.to_nat (b - a + 1)) with (S (Z.to_nat (b - 1 - a + 1))) by lia.
    cbn [first_terms]. do 2 f_equal; lia.
Qed.
Lemma range_count {T} join (empty : T) a b f c (count : nat) : b - a + 1 = c -> Z.to_nat c = count ->
  over_range join empty a b f = first_terms join empty a f count.
Proof. intros <- <-; reflexivity. Qed.
Lemma same_terms {T} join (empty : T) {a a' b b'} f g : a = a' -> b = b' -> (forall k, f k = g k) ->
  over_range join empty a b f = over_range join empty a' b' g.
Proof.
  intros <- <- same. unfold over_range. induction (Z.to_nat _); cbn [first_terms]; congruence.
Qed.
Lemma same_value {A T} (f g : A -> T) {x y} : x = y -> (forall k, f k = g k) -> f x = g y.
Proof. intros <-; auto. Qed.

Record raises {T} (one : T) (times : T -> T -> T) (raise : T -> Z -> T) : Prop := {
  raise_zero : forall x, raise x 0 = one;
  raise_step : forall x e, 0 <= e -> raise x (Z.succ e) = times (raise x e) x }.
Lemma int_raises : raises 1 Z.mul Z.pow.
Proof. split; intros; [| rewrite Z.pow_succ_r]; lia. Qed.
Lemma ring_raises (R : CommRing) : raises (of_Z R 1) (mul R) (fun x e => pow R x (Z.to_N e)).
Proof.
  split; [reflexivity |]. intros x [| p | p] natural; [symmetry; apply (laws R) | | lia].
  rewrite <- Pos2Z.inj_succ. cbn. rewrite (Rmul_comm (laws R)).
  apply (pow_pos_succ (Eqsth R)); [congruence | apply (laws R)].
Qed.
Lemma table_raises {T} (one : T) times :
  (forall x, times one x = x) -> raises one times (fun x e => power one times x (Z.to_nat e)).
Proof.
  split; [reflexivity |]. intros x e natural. rewrite Z2Nat.inj_succ by exact natural.
  destruct (Z.to_nat e); cbn; auto.
Qed.

Section Powers.
  Context {T} {one : T} {times raise} (law : raises one times raise) (inv : T -> T).
  Let to := signed one times raise inv.
  Lemma power_above x e : (e <? 0) = false -> signed one times raise inv x e = raise x e.
  Proof using law. unfold signed; intros ->; reflexivity. Qed.
  Lemma power_below x e :
    (e <? 0) = true -> signed one times raise inv x e = raise (times one (inv x)) (- e).
  Proof using law. unfold signed; intros ->; reflexivity. Qed.
  Lemma power_zero x e : e = 0 -> to x e = one.
  Proof. intros ->; apply law. Qed.
  Lemma power_step x e : 0 < e -> to x e = times (to x (e - 1)) x.
  Proof.
    intro. unfold to. rewrite !power_above, <- (raise_step _ _ _ law) by lia. f_equal; lia.
  Qed.
  Lemma power_negative {zero} : inverts times zero one inv ->
    (forall a b c d, times (times a b) (times c d) = times (times a c) (times d b)) ->
    times one one = one -> (forall a, times a zero = zero) ->
    forall x e, e < 0 ->
    times (to x e) (to x (- e)) = one \/ ~ (exists v, times x v = one) /\ to x e = zero.
  Proof.
    intros [_ either] exchange ones absorbs x e negative. unfold to.
    rewrite power_below, power_above by lia. destruct (either x) as [inverse | [none ->]].
    - left. pattern (- e). apply natlike_ind; [| intros n natural IH | lia].
      + rewrite !(raise_zero _ _ _ law); exact ones.
      + rewrite !(raise_step _ _ _ law), exchange, IH, inverse by exact natural; exact ones.
    - right. replace (- e) with (Z.succ (- e - 1)) by lia.
      rewrite (raise_step _ _ _ law) by lia; auto.
  Qed.
End Powers.

Lemma int_inverts : inverts Z.mul 0 1 int_inv.
Proof.
  unfold int_inv; split; intro b; destruct (Z.eqb_spec (Z.abs b) 1) as [unit | other].
  - nia.
  - intros c product. destruct other. apply unit_abs. exists c; exact product.
  - left; nia.
  - right. split; [rewrite <- unit_abs in other; exact other | reflexivity].
Qed.

(* Conversion should compare the arguments of these, and compute them only as a last resort. *)
Strategy 1 [signed over_range earlier recursion].
Strategy expand [first_terms int_pow ring_pow table_pow int_sum int_prod ring_sum ring_prod].
