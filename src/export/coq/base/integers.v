(* The integers. Division is Euclidean, with a / 0 = 0 and a % 0 = a. *)

Definition ediv a b := Z.sgn b * (a / Z.abs b).
Definition emod a b := a mod Z.abs b.
Definition divides a b := exists k, b = a * k.
Definition congruent a b n := divides n (a - b).
Definition even n := exists k, n = 2 * k.
Definition odd n := exists k, n = 2 * k + 1.
Definition is_square n := exists r, n = r ^ 2.
Definition is_unit n := exists v, n * v = 1.
Definition coprime a b := exists u v, u * a + v * b = 1.
Definition squarefree n := forall k, divides (k ^ 2) n -> is_unit k.
Definition prime p := 2 <= p /\ forall k, 0 < k -> divides k p -> k = 1 \/ k = p.

Lemma division a b : a = b * ediv a b + emod a b /\
  (0 <= emod a b /\ emod a b < Z.abs b \/ b = 0 /\ ediv a b = 0).
Proof.
  unfold ediv, emod. rewrite Z.mul_assoc, Z.sgn_abs. split; [apply Z_div_mod_eq_full |].
  destruct (Z.eq_dec b 0) as [-> |]; [right; auto | left; apply Z.mod_pos_bound; lia].
Qed.
Lemma int_square a : 0 <= a ^ 2.
Proof. nia. Qed.
Lemma int_abs a : 0 <= a /\ Z.abs a = a \/ a < 0 /\ Z.abs a = - a.
Proof. lia. Qed.
Lemma divides_std a b : divides a b <-> Z.divide a b.
Proof. split; intros [k ->]; exists k; ring. Qed.
Lemma greatest a b : 0 <= Z.gcd a b /\ divides (Z.gcd a b) a /\ divides (Z.gcd a b) b /\
  forall c, divides c a -> divides c b -> divides c (Z.gcd a b).
Proof.
  rewrite !divides_std. repeat split; auto using Z.gcd_nonneg, Z.gcd_divide_l, Z.gcd_divide_r.
  intro c. rewrite !divides_std. apply Z.gcd_greatest.
Qed.
Lemma bezout a b : exists u v, Z.gcd a b = u * a + v * b.
Proof. destruct (Z.gcd_bezout a b _ eq_refl) as (u & v & h); eauto. Qed.

Lemma divides_rem n a : divides n a <-> emod a n = 0.
Proof.
  rewrite divides_std, <- Z.divide_abs_l. unfold emod. destruct (Z.eq_dec (Z.abs n) 0) as [-> | h].
  - rewrite Zmod_0_r. split; [apply Z.divide_0_l | intros ->; reflexivity].
  - symmetry; apply Z.mod_divide, h.
Qed.
Definition congruent_rem a b n : congruent a b n <-> emod (a - b) n = 0 := divides_rem n (a - b).
Definition even_rem a : even a <-> emod a 2 = 0 := divides_rem 2 a.
Lemma odd_rem a : odd a <-> emod a 2 = 1.
Proof. generalize (division a 2). split; [intros [k h] | exists (ediv a 2)]; lia. Qed.
Lemma rem_one a b : emod a 1 = emod b 1.
Proof. generalize (division a 1), (division b 1); lia. Qed.

Definition int_eq a b := Build_dec (a = b) _ (flip (Z.eqb_eq a b)).
Definition int_le a b := Build_dec (a <= b) _ (flip (Z.leb_le a b)).
Definition int_lt a b := Build_dec (a < b) _ (flip (Z.ltb_lt a b)).
Definition dec_divides n a := dec_as (divides_rem n a) (int_eq _ _).
Definition dec_not {A} (d : dec A) : dec (~ A) := dec_imp d dec_false.

Lemma square_sqrt n : is_square n <-> n = Z.sqrt n * Z.sqrt n.
Proof.
  split; [intros [r ->] | exists (Z.sqrt n); lia].
  rewrite Z.pow_2_r, <- Z.abs_square, Z.sqrt_square; lia.
Qed.
Definition dec_is_square n := dec_as (square_sqrt n) (int_eq _ _).

Lemma unit_abs n : is_unit n <-> Z.abs n = 1.
Proof. split; [intros [v h]; apply Z.eq_mul_1 in h; lia | exists n; nia]. Qed.
Definition dec_is_unit n := dec_as (unit_abs n) (int_eq _ _).

Lemma coprime_gcd a b : coprime a b <-> Z.gcd a b = 1.
Proof. split; [apply Z.bezout_1_gcd | apply Z.gcd_bezout]. Qed.
Definition dec_coprime a b := dec_as (coprime_gcd a b) (int_eq _ _).

Lemma prime_trial p : prime p <-> 2 <= p /\ forall k, 2 <= k -> k <= Z.sqrt p -> ~ divides k p.
Proof.
  split; intros [two h]; (split; [exact two |]); intro k.
  - intros lo hi d. apply Z.sqrt_le_square in hi; try lia. destruct (h k); auto; nia.
  - intros pos [j e]. destruct (Z.eq_dec k 1); [auto |]. destruct (Z.eq_dec j 1); [lia |].
    assert (0 < j) by nia. destruct (Z_le_dec k j); [destruct (h k) | destruct (h j)];
      try apply Z.sqrt_le_square; try nia; [exists j | exists k]; lia.
Qed.
Definition dec_prime p := dec_as (prime_trial p)
  (dec_and (int_le _ _) (dec_range _ _ _ (fun k => dec_not (dec_divides k p)))).
Lemma divisor_trial p : (exists k, ~ (0 < k -> divides k p -> k = 1 \/ k = p)) <->
  p = 0 \/ among (fun k => negb (k =? p) && (emod p k =? 0)) 2 (Z.to_pos (Z.abs p)) = true.
Proof.
  rewrite among_ok. split.
  - intros [k h]. destruct (Z.eq_dec p 0); [auto | right; exists k].
    rewrite Bool.andb_true_iff, Bool.negb_true_iff, Z.eqb_neq, Z.eqb_eq.
    rewrite divides_rem in h. assert (d : emod p k = 0) by lia. split; [| lia].
    apply divides_rem, divides_std, Z.divide_abs_r, Z.divide_pos_le in d; lia.
  - intros [-> | (k & range & h)]; [exists 2; rewrite divides_rem; cbn; lia | exists k].
    rewrite Bool.andb_true_iff, Bool.negb_true_iff, Z.eqb_neq, Z.eqb_eq in h.
    rewrite divides_rem; lia.
Qed.
Definition dec_divisor p :=
  dec_as (divisor_trial p) (dec_or (int_eq _ _) (Build_dec _ _ (iff_refl _))).
Definition dec_no_divisor p := dec_as
  (none_fails (fun k => dec_imp (int_lt 0 k) (dec_imp (dec_divides k p) (dec_or (int_eq k 1) (int_eq k p)))))
  (dec_not (dec_divisor p)).
Lemma has_factor n k : (1 <? k) && (k <? n) && (emod n k =? 0) = true -> ~ prime n.
Proof.
  rewrite !Bool.andb_true_iff, !Z.ltb_lt, Z.eqb_eq, <- divides_rem.
  intros [r d] [_ h]. apply h in d; lia.
Qed.

Lemma squarefree_trial n : squarefree n <->
  n <> 0 /\ forall k, 2 <= k -> k <= Z.sqrt (Z.abs n) -> ~ divides (k ^ 2) n.
Proof.
  split.
  - intro h. split; [intros -> | intros k lo _ d; apply h, unit_abs in d; lia].
    assert (is_unit 2) as [v e] by (apply h; exists 0; reflexivity). lia.
  - intros [nonzero h] k [j e]. apply unit_abs.
    destruct (Z_le_dec 2 (Z.abs k)) as [big |]; [destruct (h _ big) |].
    + apply Z.sqrt_le_square; try lia. rewrite e, Z.pow_2_r, !Z.abs_mul.
      assert (j <> 0) by (intros ->; lia). generalize (Z.square_nonneg (Z.abs k)).
      generalize (Z.abs k * Z.abs k); nia.
    + exists j. rewrite e, !Z.pow_2_r, Z.abs_square; reflexivity.
    + assert (k <> 0) by (intros ->; apply nonzero, e). lia.
Qed.
Definition dec_squarefree n := dec_as (squarefree_trial n)
  (dec_and (dec_not (int_eq _ _)) (dec_range _ _ _ (fun k => dec_not (dec_divides (k ^ 2) n)))).

Lemma square_ratio m a b : 0 < b -> a * a = m * (b * b) -> is_square m.
Proof.
  intros pos e. destruct (bezout a b) as (u & v & h), (greatest a b) as (_ & [i ha] & [j hb] & _).
  revert h ha hb; generalize (Z.gcd a b); intros g h -> ->.
  assert (nonzero : g <> 0) by (intros ->; lia).
  assert (one : u * i + v * j = 1) by (apply (Z.mul_reg_l _ _ g nonzero); lia).
  assert (sq : i * i = m * (j * j)) by (do 2 apply (Z.mul_reg_l _ _ g nonzero); lia).
  exists (u * m * j + v * i). transitivity (m * (u * i + v * j) ^ 2); [rewrite one | ]; ring [sq].
Qed.
