(* The prime ideals of a quadratic ring. *)

Lemma euclid p a b : prime p -> (p | a * b) -> (p | a) \/ (p | b).
Proof.
  intros [? only] divisor. destruct (greatest p a) as (? & g & ga%divides_std & _).
  destruct (only (Z.gcd p a)) as [one | all]; auto.
  - generalize (Z.gcd_eq_0_l p a). lia.
  - right. exact (Z.gauss _ _ _ divisor one).
  - left. now rewrite <- all.
Qed.

Section Primes.
Context {R : CommRing} {Q : Quadratic R}.
Add Ring laws_for_primes : (laws R).

Lemma prime_zero_ideal : ~ is_square discriminant -> prime_ideal (multiples (of_Z R 0)).
Proof.
  intros [? no_divisors]%quadratic_domain.
  assert (zero : forall x : R, x ∈ multiples [0]%r <-> x == [0]).
  { intro x. rewrite in_multiples. split; [intros [c ->] | intros ->; exists [0]%r]; ring. }
  split; [| intros a b]; rewrite !zero; auto.
Qed.

(* Modulo an ideal of prime norm, each element is an integer. *)
Lemma prime_of_degree_one p h : prime p -> (p | shifted_norm h) -> prime_ideal (primitive (p, h)).
Proof.
  intros is_prime valid. split; [| intros x y]; rewrite !in_primitive by auto; coordinates.
  - destruct is_prime. intros ?%Z.divide_pos_le; lia.
  - intros [k e]. apply (euclid _ _ _ is_prime). destruct valid as [c root].
    exists (k + c * c1 x * c1 y). apply (f_equal (Z.mul (c1 x * c1 y))) in root.
    unfold shifted_norm in root. lia.
Qed.

(* If the polynomial of w has no root modulo p, then p divides only the norms of its own multiples. *)
Lemma inert_prime p : prime p -> (forall h, 0 <= h -> h <= p - 1 -> ~ divides p (shifted_norm h)) ->
  prime_ideal (multiples (of_Z R p)).
Proof.
  intros is_prime no_root. assert (two : 2 <= p) by apply is_prime.
  assert (by_norm : forall x : R, x ∈ multiples [p]%r <-> (p | norm x)).
  { intro x. rewrite in_multiples. split; [intros [c ->]; exists (p * norm c); coordinates; ring |].
    rewrite norm_formula. intros [k e]. destruct (greatest p (c1 x)) as (? & g & gx & _).
    destruct (proj2 is_prime (Z.gcd p (c1 x))) as [(u & v & one)%coprime_gcd | all]; auto.
    - generalize (Z.gcd_eq_0_l p (c1 x)). lia.
    - destruct (no_root ((c0 x * v) mod p)); try (generalize (Z.mod_pos_bound (c0 x * v) p); lia).
      apply divides_std, (same_primitive p (c0 x * v) p); [auto | exists (- (c0 x * v / p));
        rewrite Z.mod_eq; lia |].
      exists (k * v * v + t * c0 x * v * u - n * u * (1 + v * c1 x)). unfold shifted_norm.
      apply (f_equal (Z.mul (v * v))) in e.
      apply (f_equal (Z.mul (t * c0 x * v - n * (1 + v * c1 x)))) in one. lia.
    - rewrite all in gx. destruct gx as [j hj]. rewrite hj in e.
      assert ((p | c0 x)) as [i ?] by (destruct (euclid p (c0 x) (c0 x)); auto;
        exists (k - t * c0 x * j + n * p * j * j); lia).
      exists (element i j). by_table; lia. }
  split; [| intros x y]; rewrite !by_norm, ?norm_of_product; [| now apply euclid].
  coordinates. intros ?%Z.divide_pos_le; lia.
Qed.

(* An ideal that holds the prime p is prime if it is one of those. *)
Definition prime_test {I} (e : explicit I) p :=
  let '(_, h, c) := hermite (generators _ e) in
  if c =? 1 then (emod (shifted_norm h) p =? 0) &&
    answer (dec_same e (explicit_span ([p]%r :: element h 1 :: nil)))
  else answer (dec_same e (explicit_span ([p]%r :: nil))) &&
    answer (dec_range 0 (p - 1) _ (fun h => dec_not (dec_divides p (shifted_norm h)))).

Lemma prime_above {I} (e : explicit I) p : prime p -> prime_test e p = true -> prime_ideal I.
Proof.
  intro is_prime. unfold prime_test. destruct hermite as [[a h] c], (c =? 1).
  - intros [root%Z.eqb_eq%divides_rem%divides_std same%by_yes]%andb_prop. rewrite same.
    now apply prime_of_degree_one.
  - intros [same%by_yes no_root%by_yes]%andb_prop. rewrite same. now apply inert_prime.
Qed.

End Primes.
