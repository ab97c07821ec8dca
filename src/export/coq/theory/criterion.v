(* When a quadratic ring is a ring of integers. *)

(* If multiplying by p / q takes a set of nonzero integers into itself, then q divides p. *)
Lemma whole_ratio (set : Z -> Prop) p q s : q <> 0 -> set s -> (forall s, set s -> s <> 0) ->
  (forall s, set s -> exists s', set s' /\ s * p = s' * q) -> (q | p).
Proof.
  intros hq inside nonzero stable. set (g := Z.gcd q p). assert (hg : g <> 0) by now intros ?%Z.gcd_eq_0_l.
  pose proof (Z.gcd_div_gcd q p g hg eq_refl) as coprime.
  destruct (Z.gcd_divide_l q p) as [a ha], (Z.gcd_divide_r q p) as [b hb]. fold g in ha, hb. clearbody g.
  subst p q. rewrite !Z.div_mul in coprime by auto. apply Z.mul_divide_mono_r.
  assert (powers : forall k s, set s -> (a ^ Z.of_nat k | s)).
  { clear s inside. induction k as [| k IH]; intros s inside; [apply Z.divide_1_l |].
    rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. destruct (stable s inside) as (s' & [c ->]%IH & e).
    apply (Z.gauss _ b); [exists c; apply (Z.mul_reg_r _ _ g hg); lia |].
    apply Znumtheory.Zgcd_1_rel_prime, Znumtheory.rel_prime_sym. rewrite <- Z.pow_succ_r by lia.
    apply Zpow_facts.rel_prime_Zpower_r, Znumtheory.rel_prime_sym, Znumtheory.Zgcd_1_rel_prime; lia. }
  destruct (Z.eq_dec (Z.abs a) 1) as [one |]; [apply Z.divide_abs_l; rewrite one; apply Z.divide_1_l |].
  specialize (powers (Z.abs_nat s) s inside). apply nonzero in inside.
  apply Z.divide_abs_l, Z.divide_abs_r, Z.divide_pos_le in powers; [| lia].
  rewrite Z.abs_pow, Zabs2Nat.id_abs in powers. generalize (Z.pow_gt_lin_r (Z.abs a) (Z.abs s)). lia.
Qed.

Section Criterion.
Context {R : CommRing} {Q : Quadratic R}.
Add Ring laws_for_criterion : (laws R).
Implicit Types x y a b : R.

(* The powers of an integral fraction have a common denominator. *)
Lemma common_denominator cs a b : monic_at cs a b == [0] ->
  forall k, raised b (length cs) * raised a k ∈ multiples (raised b k).
Proof.
  intros root k.
  enough (all : forall before rest, cs = rev before ++ rest ->
    raised b (length before) * monic_at rest a b * raised a k ∈ multiples (raised b k)).
  { apply (multiple_in [1]%r (all (rev cs) nil ltac:(now rewrite rev_involutive, app_nil_r))).
    rewrite rev_length. cbn [monic_at]. ring. }
  induction k as [| k IH]; intros before rest e; [apply mul_mem, own_multiple |].
  destruct before as [| c before].
  - cbn in e. subst. rewrite root. apply (multiple_in [0]%r (zero_mem _)). ring.
  - cbn [rev] in e. rewrite <- app_assoc in e.
    destruct (proj1 (in_multiples _ _) (IH before (c :: rest) e)) as [u hu].
    destruct (proj1 (in_multiples _ _) (IH (rev cs) nil ltac:(now rewrite rev_involutive,
      app_nil_r))) as [v hv].
    assert (split : raised b (length (rev cs)) == raised b (length before) * raised b (length (c :: rest))).
    { rewrite rev_length, e, app_length, rev_length. apply raised_sum. }
    apply in_multiples. exists (u - c * v)%r. rewrite split in hv. cbn [monic_at raised length] in *.
    transitivity (b * (u * raised b k - c * (v * raised b k)))%r; [rewrite <- hu, <- hv |]; ring.
Qed.

(* An integral fraction a / b has an integer norm, and so has a / b + 1. *)
Lemma integral_norms cs a b : ~ is_square discriminant -> b <> [0]%r -> monic_at cs a b == [0] ->
  forall i, (norm b | norm (a + [i] * b)%r).
Proof.
  intros not_square hb root i. pose proof (proj2 quadratic_domain not_square) as is_domain.
  set (J x := forall k, x * raised a k ∈ multiples (raised b k)).
  destruct (classic (a + [i] * b == [0])) as [-> | other]; [exists 0; coordinates; ring |].
  apply (whole_ratio (fun s => exists x, J x /\ x <> [0]%r /\ s = norm x) _ _ (norm (raised b (length cs)))).
  - now apply nonzero_norm.
  - eexists. repeat split; [exact (common_denominator cs a b root) |].
    induction (length cs); [now apply nonzero_integer | now apply nonzero_product].
  - intros s (x & _ & ? & ->). now apply nonzero_norm.
  - intros s (x & hx & ? & ->). destruct (proj1 (in_multiples _ _) (hx 1%nat)) as [y e]. cbn [raised] in e.
    assert (next : x * (a + [i] * b) == (y + [i] * x) * b) by combining (of_Z R 1) e.
    exists (norm (y + [i] * x)%r). split; [| now rewrite <- !norm_of_product, next].
    eexists. repeat split.
    + intro k. apply (combination_in [1]%r [i]%r (a := (y * raised a k)%r) (b := (x * raised a k)%r));
        [| auto | ring].
      destruct (proj1 (in_multiples _ _) (hx (S k))) as [c h]. apply in_multiples. exists c.
      apply (cancel is_domain hb). cbn [raised] in h.
      transitivity (x * (a * raised a k))%r; [combining (- raised a k)%r e | rewrite h; ring].
    + intro zero. apply (nonzero_product is_domain H other). rewrite next, zero. ring.
Qed.

(* The test that the kernel assumes: x / k is integral when its trace and its norm are integers. *)
Lemma quadratic_integers D : D = discriminant -> (maximal R <-> ~ is_square D /\
  forall x k, 0 < k -> divides k (trace x) -> divides (k ^ 2) (norm x) -> exists y, x == [k] * y).
Proof.
  intros ->. split.
  - intros (is_domain & _ & closed). split; [now apply quadratic_domain |]. intros x k ? [p hp] [q hq].
    apply (closed ([q] :: [- p] :: nil)%r); [apply nonzero_integer; lia |]. cbn [monic_at raised length].
    transitivity (x * x - [k * p] * x + [k * k * q])%r; [identity |].
    rewrite <- Z.pow_2_r, <- hp, <- hq. by_table.
  - intros [not_square test]. pose proof (proj2 quadratic_domain not_square) as is_domain.
    split; [exact is_domain | split; [eauto using quadratic_basis |]]. intros cs a b hb root.
    pose proof (nonzero_norm b not_square hb) as other.
    destruct (integral_norms cs a b not_square hb root 0) as [p hp].
    destruct (integral_norms cs a b not_square hb root 1) as [q hq].
    set (k := norm b) in *. destruct (test ([k] * a * conjugate b)%r (k * k)) as [y e]; [nia | | |].
    + exists (q - p - 1). transitivity (k * (q * k - p * k - norm b)); [| unfold k; ring].
      rewrite <- hp, <- hq. coordinates. ring.
    + exists p. transitivity (k * k * (p * k) * norm b); [| unfold k; ring]. rewrite <- hp. coordinates. ring.
    + exists y. apply (cancel is_domain (nonzero_integer (k * k) ltac:(nia))).
      transitivity ([k] * a * (b * conjugate b))%r; [rewrite times_conjugate; fold k;
        identity | combining b e].
Qed.

(* The same for a discriminant that is a number: no square can be taken out of it. *)
Lemma fundamental_discriminant : maximal R <-> ~ is_square discriminant /\
  forall k, 2 <= k -> k <= Z.sqrt (Z.abs discriminant) ->
  divides (k * k) discriminant -> 2 <= (discriminant / (k * k)) mod 4.
Proof.
  rewrite (quadratic_integers _ eq_refl). split; intros [not_square test]; (split; [exact not_square |]).
  - intros k ? _ [E e]. rewrite e, (Z.mul_comm _ E), Z.div_mul by nia. unfold discriminant in e.
    apply Z.nlt_ge. intro. assert (exists s q, (s = 0 \/ s = 1) /\ E = s * s - 4 * q) as (s & q & _ & ->).
    { exists (E mod 4), (- (E / 4)). assert (E mod 4 = 0 \/ E mod 4 = 1) as [h | h];
        [| rewrite h | rewrite h]; Z.div_mod_to_equations; lia. }
    assert (exists h, k * s - t = 2 * h) as [h half].
    { destruct (Z.Even_or_Odd (k * s - t)) as [| [h odd]]; [assumption |].
      replace t with (k * s - 2 * h - 1) in e by lia. exfalso. lia. }
    assert (ht : t = k * s - 2 * h) by lia.
    destruct (test (element h 1) k) as [y [_ h1]%same_coordinates]; [lia | exists s | exists q |].
    + coordinates. lia.
    + coordinates. rewrite ht in *. lia.
    + revert h1. coordinates. intro. assert (k * c1 y = 1) as ?%Z.eq_mul_1 by lia. lia.
  - intros x k positive [p hp] [q hq]. pose proof (four_norms x) as e. rewrite hp, hq in e.
    set (g := Z.gcd k (c1 x)). assert (hg : 0 < g) by (generalize (Z.gcd_nonneg k (c1 x)),
      (Z.gcd_eq_0_l k (c1 x)); lia).
    destruct (Z.gcd_bezout k (c1 x) g eq_refl) as (u & v & one).
    destruct (Z.gcd_divide_l k (c1 x)) as [j hj], (Z.gcd_divide_r k (c1 x)) as [i hi].
    fold g in hj, hi. clearbody g. rewrite hi in *. subst k.
    assert (coprime : v * i = 1 - u * j) by (apply (Z.mul_reg_l _ _ g); lia).
    assert (scaled : discriminant * (i * i) = j * j * (p * p - 4 * q)) by (apply (Z.mul_reg_l _ _ (g * g));
      nia).
    assert (j = 1) as ->.
    { assert (0 < j) by nia. assert (discriminant <> 0) by (intro; apply not_square; now exists 0).
      assert (prime_to_j : forall m, (j | i * m) -> (j | m)).
      { intros m [c h]. exists (v * c + u * m). apply (f_equal (Z.mul m)) in coprime.
        apply (f_equal (Z.mul v)) in h. lia. }
      destruct (prime_to_j discriminant) as [F hF]; [apply prime_to_j; exists (j * (p * p - 4 * q)); lia |].
      destruct (prime_to_j F) as [E ->]; [apply prime_to_j; exists (p * p - 4 * q);
        apply (Z.mul_reg_l _ _ j); nia |].
      assert (reduced : E * (i * i) = p * p - 4 * q) by (apply (Z.mul_reg_l _ _ (j * j));
        rewrite hF in scaled; nia).
      apply NNPP. intro. apply (Zle_not_lt 2 (discriminant / (j * j) mod 4)).
      - apply test; [lia | | exists E; lia]. apply Z.sqrt_le_square; try lia.
        assert (E <> 0) by lia. rewrite hF, <- Z.mul_assoc, Z.abs_mul, (Z.abs_eq (j * j)); nia.
      - rewrite hF, <- Z.mul_assoc, Z.div_mul by nia. unfold discriminant in hF.
        (* One of i and j is odd, and so E is a square modulo 4. *)
        assert (square : forall m r c, Z.Odd m -> E * (m * m) = r * r + 4 * c -> E mod 4 < 2).
        { clear. intros m r c [m' ->]. destruct (Z.Even_or_Odd r) as [[r' ->] | [r' ->]];
            Z.div_mod_to_equations; lia. }
        destruct (Z.Even_or_Odd i) as [[i' ->] | odd]; [| apply (square i p (- q) odd); lia].
        destruct (Z.Even_or_Odd j) as [[j' ->] | odd]; [clear - coprime; lia | apply (square j t n odd);
          lia]. }
    rewrite trace_formula, hi in hp. unfold discriminant in scaled.
    destruct (Z.Even_or_Odd (p - t * i)) as [[h half] | [h half]].
    + exists (element h i). by_table; [| lia]. replace p with (2 * h + t * i) in hp by lia. lia.
    + replace p with (2 * h + 1 + t * i) in scaled by lia. clear - scaled. lia.
Qed.

Definition dec_maximal : dec (maximal R) := dec_as fundamental_discriminant
  (dec_and (dec_not (dec_is_square _)) (dec_range _ _ _ (fun k => dec_imp (dec_divides _ _) (int_le _ _)))).

End Criterion.
