Module Theory.
Import Coq.Lists.List Classical_Prop.
Local Notation "x ∈ I" := (member I x%r) (at level 70).
Local Notation "x == y" := (x%r = y%r) (at level 70, only parsing).
