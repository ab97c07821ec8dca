(* What the statements about ideals and rings of integers mean. *)

From Coq Require ClassicalEpsilon FunctionalExtensionality PropExtensionality Zpow_facts.

Module Notions.
Import Coq.Lists.List ClassicalEpsilon.

(* An integer with the property P, or 0 if there is none. *)
Definition the_number (P : Z -> Prop) : Z :=
  match excluded_middle_informative (exists n, P n) with
  | left some => proj1_sig (constructive_indefinite_description P some)
  | right _ => 0
  end.

(* No two members of the list are the same. *)
Fixpoint distinct {T} (same : T -> T -> Prop) (xs : list T) : Prop :=
  match xs with
  | nil => True
  | x :: rest => (forall y, In y rest -> ~ same x y) /\ distinct same rest
  end.

(* The list has one thing from each class of those with the property P. *)
Definition represents {T} (P : T -> Prop) (same : T -> T -> Prop) (xs : list T) :=
  (forall x, In x xs -> P x) /\ distinct same xs /\ forall x, P x -> exists y, In y xs /\ same x y.

(* It is 0 if there are infinitely many. *)
Definition number_of_classes {T} (P : T -> Prop) (same : T -> T -> Prop) : Z :=
  the_number (fun n => exists xs, represents P same xs /\ n = Z.of_nat (length xs)).

Local Open Scope ring_scope.

Record Ideal (R : CommRing) := {
  member : R -> Prop;
  holds_zero : member [0];
  holds_sums : forall a b, member a -> member b -> member (a + b);
  holds_multiples : forall c a, member a -> member (c * a) }.
Arguments member {R}.

(* The least ideal that holds a set. *)
Definition generated (R : CommRing) (set : R -> Prop) : Ideal R := {|
  member x := forall I : Ideal R, (forall y, set y -> member I y) -> member I x;
  holds_zero I _ := holds_zero R I;
  holds_sums a b ha hb I h := holds_sums R I a b (ha I h) (hb I h);
  holds_multiples c a ha I h := holds_multiples R I c a (ha I h) |}.

Definition span (R : CommRing) (generators : list R) := generated R (fun x => In x generators).

Definition ideal_sum {R} (I J : Ideal R) := generated R (fun x => member I x \/ member J x).

Definition ideal_product {R} (I J : Ideal R) :=
  generated R (fun x => exists a b, member I a /\ member J b /\ x = a * b).

Fixpoint ideal_power {R} (I : Ideal R) (n : nat) : Ideal R :=
  match n with O => span R ([1] :: nil) | S m => ideal_product (ideal_power I m) I end.

(* It is the whole ring for a negative exponent, of which the kernel proves nothing. *)
Definition ideal_pow {R} (I : Ideal R) (e : Z) := ideal_power I (Z.to_nat e).

Definition subset {R} (I J : Ideal R) := forall x, member I x -> member J x.

Definition comaximal {R} (I J : Ideal R) := ideal_sum I J = span R ([1] :: nil).

Definition prime_ideal {R} (I : Ideal R) :=
  ~ member I [1] /\ forall a b, member I (a * b) -> member I a \/ member I b.

Definition principal {R} (I : Ideal R) := exists g, I = span R (g :: nil).

Definition regular {R : CommRing} (a : R) := a <> [0] /\ forall c, a * c = [0] -> c = [0].

Definition equivalent {R} (I J : Ideal R) :=
  exists a b, regular a /\ regular b /\
  ideal_product (span R (a :: nil)) I = ideal_product (span R (b :: nil)) J.

(* The number of elements of R / I. *)
Definition ideal_norm {R} (I : Ideal R) :=
  number_of_classes (fun _ => True) (fun x y => member I (x - y)).

(* The least n > 0 for which I ^ n is principal, or 0 if there is none. *)
Definition class_order {R} (I : Ideal R) := the_number (fun n =>
  (0 < n)%Z /\ principal (ideal_pow I n) /\ forall m, (0 < m < n)%Z -> ~ principal (ideal_pow I m)).

(* It is meant for a ring of integers. In a smaller order it counts the ideals with no inverse too. *)
Definition class_number (R : CommRing) :=
  number_of_classes (fun I => I <> span R ([0] :: nil)) equivalent.

Definition domain (R : CommRing) :=
  of_Z R 0 <> [1] /\ forall a b : R, a * b = [0] -> a = [0] \/ b = [0].

(* The sum of the elements with the coefficients ..., c 2, c 1, c 0. *)
Fixpoint combination {R : CommRing} (elements : list R) (c : nat -> Z) : R :=
  match elements with nil => [0] | e :: rest => [c (length rest)] * e + combination rest c end.

Definition integral_basis {R : CommRing} (basis : list R) :=
  (forall x, exists c, x = combination basis c) /\
  forall c, combination basis c = [0] -> forall i, (i < length basis)%nat -> c i = 0.

Fixpoint raised {R : CommRing} (x : R) (n : nat) : R :=
  match n with O => [1] | S m => x * raised x m end.

(* For the coefficients c0, c1, ... of a monic polynomial f of degree n, this is b ^ n * f (a / b). *)
Fixpoint monic_at {R : CommRing} (cs : list R) (a b : R) : R :=
  match cs with
  | nil => [1]
  | c :: rest => c * raised b (length cs) + a * monic_at rest a b
  end.

Definition integrally_closed (R : CommRing) :=
  forall cs (a b : R), b <> [0] -> monic_at cs a b = [0] -> exists q, a = b * q.

(* R is the ring of integers of a number field. *)
Definition maximal (R : CommRing) :=
  domain R /\ (exists basis : list R, integral_basis basis) /\ integrally_closed R.

Definition algebraic_integer {K : CommRing} (x : K) :=
  exists cs : list Z, monic_at (map (of_Z K) cs) x [1] = [0].

(* A set in the field K that is a nonzero ideal of its algebraic integers. *)
Definition integral_ideal {K : CommRing} (I : K -> Prop) :=
  (forall x, I x -> algebraic_integer x) /\ (exists x, I x /\ x <> [0]) /\
  (forall x y, I x -> I y -> I (x + y)) /\ forall c x, algebraic_integer c -> I x -> I (c * x).

(* For a number field K. Two such ideals are in one class if they differ by a factor from K. *)
Definition field_class_number (K : CommRing) := number_of_classes (@integral_ideal K)
  (fun I J => exists z, z <> [0] /\ forall x, I x <-> J (z * x)).

End Notions.

Import Notions.
Declare Scope ideal_scope.
Delimit Scope ideal_scope with ideal.
Notation "I + J" := (ideal_sum I J) : ideal_scope.
Notation "I * J" := (ideal_product I J) : ideal_scope.
Notation "I ^ n" := (ideal_power I n%nat) : ideal_scope.
