(* Counting classes. *)

Lemma the_number_is (P : Z -> Prop) n : P n -> (forall m, P m -> m = n) -> the_number P = n.
Proof.
  intros holds only. unfold the_number.
  destruct ClassicalEpsilon.excluded_middle_informative as [some | []]; [| eauto].
  apply only, (proj2_sig (P := P)).
Qed.

Lemma the_number_cases (P : Z -> Prop) : P (the_number P) \/ the_number P = 0.
Proof.
  unfold the_number.
  destruct ClassicalEpsilon.excluded_middle_informative; [left; apply (proj2_sig (P := P)) | auto].
Qed.

(* Each x goes to some y, and two that go to one y are the same. *)
Lemma pigeonhole {A B} (same : A -> A -> Prop) (goes : A -> B -> Prop) xs : forall ys,
  distinct same xs -> (forall x, In x xs -> exists y, In y ys /\ goes x y) ->
  (forall x x' y, In x xs -> In x' xs -> goes x y -> goes x' y -> same x x') ->
  (length xs <= length ys)%nat.
Proof.
  induction xs as [| x xs IH]; intros ys apart into single; cbn [length]; [lia |].
  destruct (into x) as (y & inside & to); [now left |]. destruct apart as [new apart].
  apply in_split in inside as (before & after & ->).
  enough (length xs <= length (before ++ after))%nat by (rewrite app_length in *; cbn; lia).
  apply IH; [exact apart | | intros u v z ? ?; apply single; now right].
  intros u hu. destruct (into u) as (z & inside & to'); [now right |]. exists z.
  rewrite in_app_iff in *. destruct inside as [| [<- |]]; auto.
  destruct (new u hu). apply (single x u y); cbn; auto.
Qed.

Definition is_equivalence {T} (same : T -> T -> Prop) :=
  (forall x, same x x) /\ (forall x y, same x y -> same y x) /\
  forall x y z, same x y -> same y z -> same x z.

Lemma at_most_the_classes {T} {P same} {xs ys : list T} : is_equivalence same ->
  represents P same ys -> (forall x, In x xs -> P x) -> distinct same xs ->
  (length xs <= length ys)%nat.
Proof.
  intros (_ & symmetric & transitive) (_ & _ & complete) good apart.
  apply (pigeonhole same same); eauto.
Qed.

Lemma count_classes {T} {P same} {xs : list T} :
  is_equivalence same -> represents P same xs -> number_of_classes P same = Z.of_nat (length xs).
Proof.
  intros equivalence hx. apply the_number_is; [eauto |]. intros m (ys & hy & ->).
  f_equal. apply Nat.le_antisymm; eapply at_most_the_classes; eauto; apply hx || apply hy.
Qed.

Lemma finitely_many_classes {T} {same} (ys : list T) : is_equivalence same -> forall P : T -> Prop,
  (forall x, P x -> exists y, In y ys /\ same x y) -> exists xs, represents P same xs.
Proof.
  intros (_ & symmetric & transitive). induction ys as [| y ys IH]; intros P covered.
  - exists nil. repeat split; [intros x [] | exact covered].
  - destruct (IH (fun x => P x /\ ~ same x y)) as (xs & good & apart & complete).
    { intros x [px other]. destruct (covered x px) as (z & [<- |] & ?); [tauto | eauto]. }
    destruct (classic (exists x, P x /\ same x y)) as [(x & px & xy) | none].
    + exists (x :: xs). repeat split; auto.
      * intros z [<- | inside]; [exact px | now apply good].
      * intros z inside xz. apply (good z inside); eauto.
      * intros z pz. destruct (classic (same z y)); [exists x; cbn; eauto |].
        destruct (complete z) as (u & ? & ?); cbn; eauto.
    + exists xs. repeat split; [now apply good | exact apart |].
      intros z pz. apply complete. split; eauto.
Qed.

Lemma distinct_map {A B} (same : A -> A -> Prop) (same' : B -> B -> Prop) f xs :
  distinct same xs -> (forall x y, In x xs -> In y xs -> same' (f x) (f y) -> same x y) ->
  distinct same' (map f xs).
Proof.
  induction xs as [| x xs IH]; cbn; [auto |]. intros [new apart] reflects. split; [| auto].
  intros z (y & <- & inside)%in_map_iff h. apply (new y); auto.
Qed.

Lemma distinct_app {T} same (xs ys : list T) : distinct same xs -> distinct same ys ->
  (forall x y, In x xs -> In y ys -> ~ same x y) -> distinct same (xs ++ ys).
Proof.
  induction xs as [| x xs IH]; cbn; [auto |]. intros [new apart] others across.
  split; [intros y [|]%in_app_iff |]; auto.
Qed.

(* The values of f at all pairs. *)
Definition grid {A B C} (f : A -> B -> C) xs ys := flat_map (fun x => map (f x) ys) xs.

Lemma in_grid {A B C} (f : A -> B -> C) xs ys z :
  In z (grid f xs ys) <-> exists x y, In x xs /\ In y ys /\ z = f x y.
Proof.
  unfold grid. rewrite in_flat_map. split.
  - intros (x & ? & (y & <- & ?)%in_map_iff); eauto.
  - intros (x & y & ? & ? & ->); eauto using in_map.
Qed.

Lemma grid_length {A B C} (f : A -> B -> C) xs ys :
  Z.of_nat (length (grid f xs ys)) = Z.of_nat (length xs) * Z.of_nat (length ys).
Proof. unfold grid. induction xs; cbn [flat_map length]; rewrite ?app_length, ?map_length; lia. Qed.

Lemma distinct_grid {A B C} first second (same : C -> C -> Prop) (f : A -> B -> C) xs ys :
  distinct first xs -> distinct second ys ->
  (forall x x' y y', In x xs -> In x' xs -> same (f x y) (f x' y') -> first x x') ->
  (forall x y y', In y ys -> In y' ys -> same (f x y) (f x y') -> second y y') ->
  distinct same (grid f xs ys).
Proof.
  intros apart apart' by_first by_second. induction xs as [| x xs IH]; [exact I |].
  destruct apart as [new apart]. apply distinct_app.
  - apply (distinct_map second); eauto.
  - apply IH; [exact apart |]. intros u u' y y' ? ?. apply by_first; now right.
  - intros u v (y & <- & _)%in_map_iff (x' & y' & ? & _ & ->)%in_grid h.
    apply (new x'), (by_first _ _ y y'); cbn; auto.
Qed.

(* The integers from a on, so many of them. *)
Fixpoint counted_from (a : Z) (count : nat) : list Z :=
  match count with O => nil | S m => a :: counted_from (a + 1) m end.

(* 0, 1, ..., n - 1. *)
Definition below n := counted_from 0 (Z.to_nat n).

Lemma in_counted_from x count : forall a, In x (counted_from a count) <-> a <= x < a + Z.of_nat count.
Proof. induction count as [| m IH]; intro a; cbn [counted_from In]; rewrite ?IH; lia. Qed.

Lemma in_below x n : In x (below n) <-> 0 <= x < n.
Proof. unfold below. rewrite in_counted_from. lia. Qed.

Lemma below_length n : 0 <= n -> Z.of_nat (length (below n)) = n.
Proof.
  enough (all : forall m a, length (counted_from a m) = m) by (unfold below; rewrite all; lia).
  induction m; cbn; auto.
Qed.

Lemma distinct_below n : distinct eq (below n).
Proof.
  unfold below. generalize 0. induction (Z.to_nat n); intro a; cbn; [exact I | split; [| auto]].
  intros y ?%in_counted_from; lia.
Qed.

(* The box principle: of 0, 1, ..., n, two go to the same of n boxes. *)
Lemma two_in_one_box {B} (goes : Z -> B -> Prop) boxes :
  (forall i, exists y, In y boxes /\ goes i y) ->
  exists i j y, 0 <= i < j /\ j <= Z.of_nat (length boxes) /\ goes i y /\ goes j y.
Proof.
  intro into. apply NNPP. intro none. set (n := Z.of_nat (length boxes) + 1).
  enough (length (below n) <= length boxes)%nat by (generalize (below_length n); lia).
  apply (pigeonhole eq goes); auto using distinct_below.
  intros i j y ?%in_below ?%in_below ? ?. apply NNPP. intro. apply none.
  destruct (Z_lt_dec i j); [exists i, j, y | exists j, i, y]; repeat split; auto; lia.
Qed.

Lemma least_natural (P : Z -> Prop) n : 0 <= n -> P n ->
  exists m, 0 <= m /\ P m /\ forall k, 0 <= k < m -> ~ P k.
Proof.
  induction n as [n IH] using strong_induction. intros natural holds.
  destruct (classic (exists k, 0 <= k < n /\ P k)) as [(k & [? ?] & ?) |]; [apply (IH k) | exists n];
    repeat split; eauto.
Qed.
