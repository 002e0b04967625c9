(** * The formulas that a system's problem needs, and a listing for them *)

From Cpdl Require Import Listing Basics Systems.
Local Open Scope positive_scope.

(** [step], [step*] and [step;step*] *)
Inductive reach := One | Any | Onwards.

Inductive modal :=
| MSignal (s : signal) | MNot (f : modal) | MAnd (fs : list modal) | MImplies (f g : modal) | MIff (f g : modal)
| MBox (p : reach) (f : modal) | MDiamond (p : reach) (f : modal).

Definition step : program := Action 1.

Definition program_of (p : reach) : program :=
  match p with One => step | Any => Star step | Onwards => Sequence step (Star step) end.

Fixpoint formula_of (f : modal) : formula :=
  match f with
  | MSignal (Constant b) => if b then Top else Bottom
  | MSignal (Plain n) => Atom (Proposition n)
  | MSignal (Negated n) => Not (Atom (Proposition n))
  | MNot f => Not (formula_of f)
  | MAnd fs => And (map formula_of fs)
  | MImplies f g => Implies (formula_of f) (formula_of g)
  | MIff f g => Iff (formula_of f) (formula_of g)
  | MBox p f => Box (program_of p) (formula_of f)
  | MDiamond p f => Diamond (program_of p) (formula_of f)
  end.

Definition program_name (p : reach) : name := match p with One => 1 | Any => 2 | Onwards => 3 end.

Fixpoint names_from {A} (xs : list A) (n : name) : list name :=
  match xs with [] => [] | _ :: xs => n :: names_from xs (Pos.succ n) end.

Definition in_turn (emit : modal -> name -> list definition -> list definition) :=
  fix all (fs : list modal) (n : name) (rest : list definition) : list definition :=
    match fs with [] => rest | f :: fs => emit f n (all fs (Pos.succ n) rest) end.

(** Definitions that give [f] the name [n], before [rest]. The higher names are scratch space. *)
Fixpoint emit (f : modal) (n : name) (rest : list definition) : list definition :=
  let m := Pos.succ n in
  match f with
  | MSignal (Constant b) => Formula n (if b then FTop else FBottom) :: rest
  | MSignal (Plain a) => Formula n (FAtom (Proposition a)) :: rest
  | MSignal (Negated a) => Formula n (FAtom (Proposition a)) :: Formula n (FNot n) :: rest
  | MNot f => emit f n (Formula n (FNot n) :: rest)
  | MAnd fs => in_turn emit fs n (Formula n (FAnd (names_from fs n)) :: rest)
  | MImplies f g => emit f n (emit g m (Formula n (FImplies n m) :: rest))
  | MIff f g => emit f n (emit g m (Formula n (FIff n m) :: rest))
  | MBox p f => emit f n (Formula n (FBox (program_name p) n) :: rest)
  | MDiamond p f => emit f n (Formula n (FDiamond (program_name p) n) :: rest)
  end.

Definition listing_for (axioms : list modal) (goal : modal) (is_local : bool) : listing :=
  {| definitions := Program 1 (PAction 1) :: Program 2 (PStar 1) :: Program 3 (PSequence 1 2) :: in_turn emit (goal :: axioms) 1 [];
     listed_globals := names_from axioms 2;
     listed_locals := if is_local then [1] else [];
     listed_conjecture := if is_local then None else Some 1;
     listed_inclusions := []; listed_classes := []; listed_individuals := [] |}.

Section Emit.
  Variable P : name -> program.
  Hypothesis Programs : forall p, P (program_name p) = program_of p.

  Definition defines (before : list definition -> list definition) (n : name) (Post : (name -> formula) -> Prop) :=
    forall F, exists F', (forall rest, fold_left define (before rest) (F, P) = fold_left define rest (F', P)) /\
      (forall m, m < n -> F' m = F m) /\ Post F'.

  Definition emits (f : modal) := forall n, defines (emit f n) n (fun F => F n = formula_of f).

  Lemma all_emit fs : Forall emits fs -> forall n, defines (in_turn emit fs n) n (fun F => map F (names_from fs n) = map formula_of fs).
  Proof.
    induction 1 as [|f fs One _ IH]; intros n F; [exists F; auto|].
    destruct (One n F) as (F1 & E1 & Low1 & Is1), (IH (Pos.succ n) F1) as (F2 & E2 & Low2 & Is2).
    exists F2. simpl. repeat split; intros; rewrite ?Is2, ?Low2, ?E1 by lia; auto. congruence.
  Qed.

  Lemma after_operands fs n o f : Forall emits fs ->
    (forall F, map F (names_from fs n) = map formula_of fs -> unfold_formula F P o = f) ->
    defines (fun rest => in_turn emit fs n (Formula n o :: rest)) n (fun F => F n = f).
  Proof.
    intros All Is F. destruct (all_emit _ All n F) as (F1 & E & Low & Operands%Is).
    exists (update F1 n (unfold_formula F1 P o)). split; [intros; apply E|]. unfold update. rewrite Pos.eqb_refl.
    split; auto. intros m ?. destruct (Pos.eqb_spec m n); [lia|auto].
  Qed.

  Lemma each_emits : forall f, emits f.
  Proof.
    assert (Leaf : forall n o f, (forall F, unfold_formula F P o = f) -> defines (cons (Formula n o)) n (fun F => F n = f)).
    { intros. apply (after_operands []); auto. }
    assert (Atom : forall a, emits (MSignal (Plain a))) by (intros a n; apply Leaf; auto).
    fix IH 1. intros [[[]|a|a]|f|fs|f g|f g|p f|p f] n;
      [apply Leaf; auto..|apply Atom|apply (after_operands [MSignal (Plain a)])|apply (after_operands [f])|apply (after_operands fs)
      |apply (after_operands [f; g])|apply (after_operands [f; g])|apply (after_operands [f])|apply (after_operands [f])];
      try (simpl; intros F E; rewrite ?Programs; congruence); try (repeat constructor; solve [apply Atom|apply IH]).
    induction fs; constructor; auto.
  Qed.
End Emit.

Theorem listing_for_states axioms goal is_local :
  problem_of (listing_for axioms goal is_local) =
  {| globals := map formula_of axioms;
     locals := if is_local then [formula_of goal] else [];
     conjecture := if is_local then None else Some (formula_of goal);
     inclusions := []; classes := []; individuals := [] |}.
Proof.
  unfold problem_of, listing_for. cbn [definitions fold_left define].
  match goal with |- context [fold_left define _ (?G, ?P)] => destruct (fun H => all_emit P (goal :: axioms) H 1 G) as (F' & -> & _ & E) end.
  - apply Forall_forall. intros f _. apply each_emits. intros []; reflexivity.
  - injection E as <- <-. destruct is_local; reflexivity.
Qed.
