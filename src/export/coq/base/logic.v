(* Equality and the connectives. *)

Lemma ap {A B} {f g : A -> B} {x y} : f = g -> x = y -> f x = g y.
Proof. intros -> ->; reflexivity. Qed.
Lemma substitute {T} (P : T -> Prop) {x y} : x = y -> P y -> P x.
Proof. intros ->; auto. Qed.
Lemma eq_iff {A B : Prop} : A = B -> (A <-> B).
Proof. intros ->; tauto. Qed.
Lemma forward {A B} : (A <-> B) -> A -> B. Proof. tauto. Qed.
Lemma backward {A B} : (A <-> B) -> B -> A. Proof. tauto. Qed.
Lemma both_ways {A B : Prop} : (A -> B) -> (B -> A) -> (A <-> B). Proof. tauto. Qed.
Lemma flip {A B} : (A <-> B) -> (B <-> A). Proof. tauto. Qed.
Lemma chain {A B C} : (A <-> B) -> (B <-> C) -> (A <-> C). Proof. tauto. Qed.
Lemma holds {A : Prop} : A -> (A <-> True). Proof. tauto. Qed.
Lemma fails {A : Prop} : ~ A -> (A <-> False). Proof. tauto. Qed.
Lemma obtain {T} {P : T -> Prop} (C : Prop) : (exists x, P x) -> (forall x, P x -> C) -> C.
Proof. firstorder. Qed.

Lemma and_iff {A B C D} : (A <-> C) -> (B <-> D) -> (A /\ B <-> C /\ D). Proof. tauto. Qed.
Lemma or_iff {A B C D} : (A <-> C) -> (B <-> D) -> (A \/ B <-> C \/ D). Proof. tauto. Qed.
Lemma imp_iff {A B C D} : (A <-> C) -> (B <-> D) -> ((A -> B) <-> (C -> D)). Proof. tauto. Qed.
Lemma iff_iff {A B C D} : (A <-> C) -> (B <-> D) -> ((A <-> B) <-> (C <-> D)). Proof. tauto. Qed.
Lemma all_iff {T} (P Q : T -> Prop) :
  (forall x, P x <-> Q x) -> ((forall x, P x) <-> forall x, Q x).
Proof. firstorder. Qed.
Lemma ex_iff {T} (P Q : T -> Prop) :
  (forall x, P x <-> Q x) -> ((exists x, P x) <-> exists x, Q x).
Proof. firstorder. Qed.
Lemma all_const {T} (x : T) (A : Prop) : (T -> A) <-> A. Proof. firstorder. Qed.
Lemma ex_const {T} (x : T) (A : Prop) : (exists _ : T, A) <-> A. Proof. firstorder. Qed.

Lemma true_and A : True /\ A <-> A. Proof. tauto. Qed.
Lemma and_true A : A /\ True <-> A. Proof. tauto. Qed.
Lemma false_and A : False /\ A <-> False. Proof. tauto. Qed.
Lemma and_false A : A /\ False <-> False. Proof. tauto. Qed.
Lemma true_or A : True \/ A <-> True. Proof. tauto. Qed.
Lemma or_true A : A \/ True <-> True. Proof. tauto. Qed.
Lemma false_or A : False \/ A <-> A. Proof. tauto. Qed.
Lemma or_false A : A \/ False <-> A. Proof. tauto. Qed.
Lemma true_imp (A : Prop) : (True -> A) <-> A. Proof. tauto. Qed.
Lemma imp_true (A : Prop) : (A -> True) <-> True. Proof. tauto. Qed.
Lemma false_imp (A : Prop) : (False -> A) <-> True. Proof. tauto. Qed.
Lemma imp_same (A : Prop) : (A -> A) <-> True. Proof. tauto. Qed.
Lemma true_iff A : (True <-> A) <-> A. Proof. tauto. Qed.
Lemma iff_true A : (A <-> True) <-> A. Proof. tauto. Qed.
Lemma iff_same A : (A <-> A) <-> True. Proof. tauto. Qed.

(* Decisions, which compute. They also stand in for the excluded middle. *)

Record dec (A : Prop) := { answer : bool; correct : A <-> answer = true }.
Arguments answer {A}.
Arguments correct {A}.

Lemma by_yes {A} (d : dec A) : answer d = true -> A.
Proof. apply d. Qed.
Lemma by_no {A} (d : dec A) : answer d = false -> ~ A.
Proof. intros no a; apply (correct d) in a; congruence. Qed.

Ltac by_answers d e :=
  generalize (correct d), (correct e); destruct (answer d), (answer e); intuition congruence.
Lemma and_ok {A B} (d : dec A) (e : dec B) : A /\ B <-> andb (answer d) (answer e) = true.
Proof. unfold andb; by_answers d e. Qed.
Lemma or_ok {A B} (d : dec A) (e : dec B) : A \/ B <-> orb (answer d) (answer e) = true.
Proof. unfold orb; by_answers d e. Qed.
Lemma imp_ok {A B} (d : dec A) (e : dec B) : (A -> B) <-> implb (answer d) (answer e) = true.
Proof. unfold implb; by_answers d e. Qed.

Definition dec_as {A B} (same : A <-> B) (d : dec B) : dec A :=
  Build_dec A (answer d) (chain same (correct d)).
Definition dec_true : dec True := Build_dec _ true (flip (holds eq_refl)).
Definition dec_false : dec False := Build_dec _ false (flip (fails Bool.diff_false_true)).
Definition dec_and {A B} (d : dec A) (e : dec B) := Build_dec _ _ (and_ok d e).
Definition dec_or {A B} (d : dec A) (e : dec B) := Build_dec _ _ (or_ok d e).
Definition dec_imp {A B} (d : dec A) (e : dec B) := Build_dec _ _ (imp_ok d e).
Definition dec_iff {A B} (d : dec A) (e : dec B) : dec (A <-> B) :=
  dec_and (dec_imp d e) (dec_imp e d).

Definition stable (A : Prop) := ~ ~ A -> A.
Lemma stable_dec {A} (d : dec A) : stable A.
Proof. unfold stable; by_answers d d. Qed.
Lemma stable_and {A B} : stable A -> stable B -> stable (A /\ B).
Proof. unfold stable; tauto. Qed.
Lemma stable_imp (A : Prop) {B} : stable B -> stable (A -> B).
Proof. unfold stable; tauto. Qed.
Lemma stable_all {T} (P : T -> Prop) : (forall x, stable (P x)) -> stable (forall x, P x).
Proof. intros s h x; apply s; firstorder. Qed.

Definition searchable T := forall P : T -> Prop, (forall x, dec (P x)) -> dec (exists x, P x).

Lemma none_fails {T} {P : T -> Prop} (d : forall x, dec (P x)) :
  (forall x, P x) <-> ~ exists x, ~ P x.
Proof. split; [firstorder | intros h x; apply (stable_dec (d x)); firstorder]. Qed.
Definition dec_all {T} (search : searchable T) P (d : forall x, dec (P x)) :=
  dec_as (none_fails d) (dec_imp (search _ (fun x => dec_imp (d x) dec_false)) dec_false).

Lemma ex_pair {A B} (P : A * B -> Prop) : (exists p, P p) <-> exists a b, P (a, b).
Proof. split; [intros [[a b] h] | intros (a & b & h)]; eauto. Qed.
Definition search_pair {A B} (s : searchable A) (t : searchable B) : searchable (A * B) :=
  fun P d => dec_as (ex_pair P) (s _ (fun a => t _ (fun b => d (a, b)))).

Lemma ex_onto {A B} (f : A -> B) g (onto : forall x, f (g x) = x) (P : B -> Prop) :
  (exists b, P b) <-> exists a, P (f a).
Proof. split; intros [x h]; [exists (g x); rewrite onto |]; eauto. Qed.
Definition search_onto {A B} (s : searchable A) (f : A -> B) g onto : searchable B :=
  fun P d => dec_as (ex_onto f g onto P) (s _ (fun a => d (f a))).

(* Whether the test holds at one of the n integers from a on. *)
Fixpoint among (test : Z -> bool) (a : Z) (n : positive) : bool :=
  match n with
  | xH => test a
  | xO m => if among test a m then true else among test (a + Zpos m) m
  | xI m => if test a then true else
            if among test (a + 1) m then true else among test (a + 1 + Zpos m) m
  end.
Lemma among_ok test n :
  forall a, among test a n = true <-> exists x, a <= x < a + Zpos n /\ test x = true.
Proof.
  induction n as [m IH | m IH |]; intro a; cbn [among];
    rewrite <- ?Bool.orb_lazy_alt, ?Bool.orb_true_iff, ?IH; split.
  - intros [h | [(x & r & h) | (x & r & h)]]; eexists; (split; [| exact h]); lia.
  - intros (x & r & h). destruct (Z.eq_dec x a) as [-> |]; [auto | right].
    destruct (Z_lt_dec x (a + 1 + Zpos m)); [left | right]; exists x; split; auto; lia.
  - intros [(x & r & h) | (x & r & h)]; exists x; split; auto; lia.
  - intros (x & r & h).
    destruct (Z_lt_dec x (a + Zpos m)); [left | right]; exists x; split; auto; lia.
  - exists a; split; auto; lia.
  - intros (x & r & h). replace a with x by lia; exact h.
Qed.
Lemma range_ok a b (P : Z -> Prop) (d : forall x, dec (P x)) :
  (forall x, a <= x -> x <= b -> P x) <->
  (if b <? a then true else negb (among (fun x => negb (answer (d x))) a (Z.to_pos (b - a + 1))))
  = true.
Proof.
  destruct (Z.ltb_spec b a); [split; auto; lia |].
  rewrite Bool.negb_true_iff, <- Bool.not_true_iff_false, among_ok, Z2Pos.id by lia. split.
  - intros all (x & r & h). apply Bool.negb_true_iff, by_no in h. apply h, all; lia.
  - intros none x lo hi. apply (by_yes (d x)). destruct (answer (d x)) eqn:e; [reflexivity |].
    destruct none; exists x; rewrite e; split; auto; lia.
Qed.
Definition dec_range a b P d := Build_dec _ _ (range_ok a b P d).
