(* Polynomial identities, by the library's verified normalizer, which also stands behind ring. *)

Lemma by_normal_form (R : CommRing) {C c0 c1 cadd cmul csub copp ceq phi E exponent power}
  (morphism : @ring_morph R [0]%r [1]%r (add R) (mul R) (sub R) (opp R) eq
                          C c0 c1 cadd cmul csub copp ceq phi)
  (theory : @power_theory R [1]%r (mul R) eq E exponent power) values p q :
  (let normal := norm_subst c0 c1 cadd cmul csub copp ceq (triv_div c0 c1 ceq) O nil in
   Peq ceq (normal p) (normal q)) = true ->
  let value := PEeval [0]%r [1]%r (add R) (mul R) (sub R) (opp R) phi exponent power values in
  value p = value q.
Proof.
  pose (same := Eq_ext (add R) (mul R) (opp R)).
  pose (almost := Rth_ARth (Eqsth R) same (laws R)).
  exact (ring_correct (Eqsth R) same almost morphism theory
           (triv_div_th (Eqsth R) same almost morphism) O values nil p q I).
Qed.
Definition in_integers := by_normal_form ZZ (integers ZZ) Zpower_theory.
Definition in_ring R := by_normal_form R (integers R) (powers R).
Definition in_residues n := by_normal_form (ZMod n) (residues n) (powers _).
Definition in_field (F : OrderedField) := by_normal_form F (fractions F) (powers F).

(* Conversion should see through these before it starts to compute. *)
Strategy expand [PEeval].
Strategy -1 [carrier add mul sub opp of_Z lt le ring_of sign ZZ OZ].

(* ring reads its goal too slowly for an unfolded table, so this does the reading. Qed checks it. *)
Module Reader.
  Import Ltac2.Ltac2.
  Ltac2 app f arguments := Constr.Unsafe.make (Constr.Unsafe.App f (Array.of_list arguments)).
  Ltac2 rec is_numeral t :=
    match Constr.Unsafe.kind t with
    | Constr.Unsafe.App f arguments =>
        if is_numeral f then is_numeral (Array.get arguments 0) else false
    | Constr.Unsafe.Constructor _ _ => true
    | _ => false
    end.
  Ltac2 rec position t atoms n :=
    match atoms with
    | [] => None
    | atom :: rest => if Constr.equal t atom then Some n else position t rest (Int.add n 1)
    end.
  Ltac2 rec binary one double double_and_one n :=
    if Int.equal n 1 then one else
    app (if Int.equal (Int.mod n 2) 0 then double else double_and_one)
        [binary one double double_and_one (Int.div n 2)].
  Ltac2 Type found := { mutable atoms : constr list }.
  Ltac2 read (coefficient : constr) (lemma : constr) :=
    let found := { atoms := [] } in
    let is_field := Constr.equal coefficient 'Q in
    let node head := let c := app head [coefficient] in fun parts => app c parts in
    let (constant, unknown, power) := (node '@PEc, node '@PEX, node '@PEpow) in
    let (plus, minus, times, negative) := (node '@PEadd, node '@PEsub, node '@PEmul, node '@PEopp) in
    let (fraction, one, to_N, number) := ('Qmake, 'xH, 'Z.to_N, binary 'xH 'xO 'xI) in
    let heads := ['Z.add; 'add; 'Z.sub; 'sub; 'Z.mul; 'mul; 'Z.opp; 'opp; 'pow; 'Z.pow; 'of_Z; 'inv] in
    let atom t :=
      match position t (found.(atoms)) 1 with
      | Some n => unknown [number n]
      | None => found.(atoms) := List.append (found.(atoms)) [t];
                unknown [number (List.length (found.(atoms)))]
      end in
    let rec go t :=
      match Constr.Unsafe.kind t with
      | Constr.Unsafe.App f arguments =>
          let last n := Array.get arguments (Int.sub (Array.length arguments) n) in
          match position f heads 0 with
          | None => if is_numeral t then constant [t] else atom t
          | Some n => List.nth [
              (fun _ => plus [go (last 2); go (last 1)]);
              (fun _ => minus [go (last 2); go (last 1)]);
              (fun _ => times [go (last 2); go (last 1)]);
              (fun _ => negative [go (last 1)]);
              (fun _ => power [go (last 2); if Int.equal n 8 then last 1 else app to_N [last 1]]);
              (fun _ => lazy_match! t with
                        | of_Z _ ?m => if is_numeral m
                                       then constant [if is_field then app fraction [m; one] else m]
                                       else atom t
                        | inv _ (of_Z _ (Zpos ?d)) => constant ['(Qmake 1 $d)]
                        end)] (Int.div n 2) ()
          end
      | _ => if is_numeral t then constant [t] else atom t
      end in
    lazy_match! goal with
    | [ |- @eq ?t ?a ?b ] =>
        let (p, q) := (go a, go b) in
        let cons := '(@cons $t) in
        let values := List.fold_right (fun x rest => app cons [x; rest]) '(@nil $t) (found.(atoms)) in
        let implication := app lemma [values; p; q] in
        match Constr.Unsafe.kind (Constr.type implication) with
        | Constr.Unsafe.Prod premise _ =>
            let test := Constr.Binder.type premise in
            match Constr.Unsafe.kind '(I <: True) with
            | Constr.Unsafe.Cast _ by_machine _ =>
                let run := Constr.Unsafe.make (Constr.Unsafe.Cast '(@eq_refl bool true) by_machine test) in
                Std.exact_no_check (app implication [run])
            | _ => ()
            end
        | _ => ()
        end
    end.
End Reader.

(* Unfolds the tables, pushes [_] down to its leaves, and compares the normal forms. *)
Ltac algebra coefficient lemma :=
  cbv -[Z.add Z.mul Z.sub Z.opp Z.pow carrier add mul sub opp pow of_Z inv ring_of order_of QQ ZMod
        ediv emod Z.abs Z.gcd];
  repeat match goal with
  | |- context [of_Z ?R (?a + ?b)] => rewrite (of_Z_add R a b)
  | |- context [of_Z ?R (?a - ?b)] => rewrite (of_Z_sub R a b)
  | |- context [of_Z ?R (?a * ?b)] => rewrite (of_Z_mul R a b)
  | |- context [of_Z ?R (- ?a)] => rewrite (of_Z_opp R a)
  | |- context [of_Z ?R (?a ^ ?n)] =>
      let m := eval cbv in (Z.to_N n) in rewrite (of_Z_pow R a m : of_Z R (a ^ n) = _)
  end;
  let read := ltac2:(c l |- Reader.read (Option.get (Ltac1.to_constr c)) (Option.get (Ltac1.to_constr l))) in
  read coefficient lemma.
