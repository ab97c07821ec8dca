(* The norm of ideals is multiplicative in a ring of integers. *)

Section Norms.
Context {R : CommRing}.
Add Ring laws_for_norms : (laws R).
Implicit Types (I J K : Ideal R) (a x y : R).

Lemma infinite_index I (v : Z -> R) : (forall i j, v i - v j ∈ I -> i = j) -> ideal_norm I = 0.
Proof.
  intro apart. unfold ideal_norm, number_of_classes.
  match goal with |- the_number ?P = _ => destruct (the_number_cases P) as [(xs & (_ & _ & all) & _) |]
    end; auto.
  destruct (two_in_one_box (fun i y => v i - y ∈ I) xs) as (i & j & y & ? & _ & hi & hj); auto.
  enough (i = j) by lia. apply apart, (combination_in [1]%r (- [1])%r hi hj). ring.
Qed.

(* If multiplying by a takes R / J onto I / K, one to one, the norm of K is that of I times that of J. *)
Lemma tower {I J K xs ys} a : residue_system I xs -> residue_system J ys -> a ∈ I -> subset K I ->
  (forall x, x ∈ I -> exists y, x - a * y ∈ K) -> (forall y, a * y ∈ K <-> y ∈ J) ->
  ideal_norm K = ideal_norm I * ideal_norm J.
Proof.
  intros hx hy inside part onto kernel.
  rewrite (count_residues hx), (count_residues hy), <- (grid_length (fun x y => x + a * y)%r).
  apply count_residues. destruct hx as (_ & apart & all), hy as (_ & apart' & all'). repeat split.
  - apply (distinct_grid _ _ _ _ _ _ apart apart').
    + intros x x' y y' _ _ h%part. apply (combination_in [1]%r (y' - y)%r h inside). ring.
    + intros x y y' _ _ h. apply kernel, (multiple_in [1]%r h). ring.
  - intros z _. destruct (all z Logic.I) as (x & ? & [u h]%onto), (all' u Logic.I) as (y & ? & h'%kernel).
    exists (x + a * y)%r. split; [apply in_grid; eauto | apply (combination_in [1]%r [1]%r h h'); ring].
Qed.

Lemma smaller_norm {I J xs ys} x : residue_system I xs -> residue_system J ys -> subset J I ->
  x ∈ I -> ~ x ∈ J -> ideal_norm I < ideal_norm J.
Proof.
  intros hx hy part inside outside. rewrite (count_residues hx), (count_residues hy).
  destruct hx as (_ & apart & all), (all [0]%r Logic.I) as (r & hr & _).
  apply inj_lt, (at_most_the_classes (xs := (r + x)%r :: xs) (congruence_relation J) hy); [auto | split].
  - intros y hy' h. assert (near : r - y ∈ I) by (apply (combination_in [1]%r (- [1])%r (part _ h) inside);
      ring).
    assert (r = y) as ->; [| apply outside, (multiple_in [1]%r h); ring].
    clear - apart hr hy' near. induction xs as [| z xs IH]; [easy |].
    destruct apart as [new apart], hr as [-> | hr], hy' as [-> | hy']; auto; [now destruct (new y) |].
    destruct (new r hr). now apply congruence_relation.
  - rewrite <- map_id. apply (distinct_map _ _ _ _ apart). intros ? ? _ _. apply part.
Qed.

Lemma ideal_norm_mul : maximal R -> forall I J, ideal_norm (I * J)%ideal = ideal_norm I * ideal_norm J.
Proof.
  intro is_maximal. pose proof is_maximal as (is_domain & [basis is_basis] & _).
  pose proof (finitely_many_residues is_basis is_domain) as finite.
  assert (zero : forall I, ~ nonzero I -> ideal_norm I = 0).
  { intros I ->%NNPP. apply (infinite_index _ (of_Z R)). intros i j [c e]%in_multiples. apply NNPP. intro.
    apply (positive_nonzero is_basis is_domain ((i - j) * (i - j))); [nia | combining (of_Z R (i - j)) e]. }
  enough (main : forall n J, ideal_norm J = n -> nonzero J -> forall I, nonzero I ->
    ideal_norm (I * J)%ideal = ideal_norm I * ideal_norm J).
  { intros I J. destruct (classic (nonzero I /\ nonzero J)) as [[] | none]; [eauto |].
    rewrite zero by now rewrite nonzero_factors. apply not_and_or in none as [->%zero | ->%zero]; lia. }
  induction n as [n IH] using strong_induction. intros J <- hj I hi.
  destruct (finite I hi) as [xs hx], (finite J hj) as [ys hy].
  destruct (classic (exists K x, subset J K /\ x ∈ K /\ ~ x ∈ J /\ ~ [1] ∈ K))
    as [(K & x & part & inside & outside & proper) | largest].
  - (* J is a product of two larger ideals. *)
    assert (hk : nonzero K) by (apply nonzero_member in hj as (y & ? & ?); apply nonzero_member; eauto).
    destruct (divisor_of is_maximal K J hk part) as [L e].
    assert (hl : nonzero L) by (rewrite e in hj; now apply nonzero_factors in hj).
    destruct (finite K hk) as [ks hks], (finite L hl) as [ls hls].
    assert (exists y, y ∈ L /\ ~ y ∈ J) as (y & hy' & other).
    { apply NNPP. intro none. apply proper, (cancel_ideal is_maximal L (multiples [1]%r)), own_multiple; auto.
      rewrite !(product_commutes L), one_times, <- e. intros y ?. apply NNPP. eauto. }
    pose proof (IH _ (ideal_norm_nonneg K) (smaller_norm x hks hy part inside outside) K eq_refl hk) as by_K.
    assert (part' : subset J L) by (rewrite e; apply product_within).
    pose proof (IH _ (ideal_norm_nonneg L) (smaller_norm y hls hy part' hy' other) L eq_refl hl) as by_L.
    rewrite e, product_associates, !by_L, by_K by (auto; now apply nonzero_factors). ring.
  - (* No ideal lies between J and R, so none lies between I * J and I. *)
    assert (within : subset (I * J)%ideal I) by (rewrite product_commutes; apply product_within).
    destruct (classic (exists a, a ∈ I /\ ~ a ∈ (I * J)%ideal)) as [(a & ha & outside) | none].
    + apply (tower a hx hy ha within).
      * destruct (divisor_of is_maximal I (multiples a + I * J)%ideal hi) as [K e].
        { apply sum_subset; [now apply span_within | exact within]. }
        assert (one : [1] ∈ K).
        { apply NNPP. intro proper. apply outside.
          assert (h : a ∈ (I * K)%ideal) by (rewrite <- e; auto using in_sum, own_multiple).
          revert h. apply mul_subset_iff. intros u v hu hv. apply in_product, NNPP; [exact hu |]. intro.
          apply largest. exists K, v. repeat split; auto. apply (cancel_ideal is_maximal I); [exact hi |].
          rewrite <- e. intros z ?. auto using in_sum. }
        intros x h. apply (fun h => in_product _ _ _ _ h one) in h. rewrite <- e in h.
        apply sum_members in h as (u & v & [c ->]%in_multiples & hv & h). exists c.
        apply (multiple_in [1]%r hv). combining (of_Z R 1) h.
      * intro y. split; [| now apply in_product]. intro h. apply NNPP. intro. apply largest.
        exists (taken_into a (I * J)%ideal), y. repeat split; auto; [intros z ?; now apply in_product |].
        intro one. apply outside, (multiple_in [1]%r (one : a * [1] ∈ (I * J)%ideal)). ring.
    + assert (whole : subset I (I * J)%ideal) by (intros x ?; apply NNPP; eauto).
      assert (all : forall y, y ∈ J).
      { intro y. apply (cancel_ideal is_maximal I (multiples y)), own_multiple; [exact hi |].
        rewrite (product_commutes I). intros x h%product_within. auto. }
      apply (tower [0]%r hx hy (zero_mem I) within).
      * intros x h%whole. exists x. apply (multiple_in [1]%r h). ring.
      * intro y. split; auto using in_product, zero_mem.
Qed.

End Norms.
