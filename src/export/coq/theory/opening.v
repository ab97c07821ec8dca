Module Theory.
Import Coq.Lists.List Classical_Prop.
Local Notation "x ∈ I" := (member I x%r) (at level 70).
Local Notation "x == y" := (x%r = y%r) (at level 70, only parsing).

(* For a goal a = b, where a computes to b. Only Qed runs the computation. *)
Ltac computed := match goal with |- _ = ?b => vm_cast_no_check (eq_refl b) end.
