(** * The problem that an export stands for

    An export names each formula and program, so that shared parts are written once.
    This file belongs to the statement of the theorem, like [Spec]. *)

From Coq Require Import BinNat BinPos List.
From Cpdl Require Import Spec.

(** Operands are the names of earlier formulas and programs. *)
Inductive flat_formula :=
| FTop | FBottom | FAtom (a : atom) | FNot (f : name)
| FAnd (fs : list name) | FOr (fs : list name) | FImplies (f g : name) | FIff (f g : name)
| FBox (p f : name) | FDiamond (p f : name)
| FAtLeast (n : N) (s : symbol) (f : name) | FLoop (a : name) | FOverlap (s r : symbol).

Inductive flat_program :=
| PAction (a : name) | PConverse (p : name) | PSequence (p q : name) | PChoice (p q : name)
| PStar (p : name) | PTest (f : name) | PDiagram (past_last_state : positive) (d : diagram).

Inductive definition :=
| Formula (n : name) (f : flat_formula)
| Program (n : name) (p : flat_program).

Record listing := {
  definitions : list definition;
  listed_globals : list name;
  listed_locals : list name;
  listed_conjecture : option name;
  listed_inclusions : list (name * symbol);
  listed_classes : list name;
  listed_individuals : list name
}.

Section Unfold.
  Variables (F : name -> formula) (P : name -> program).

  Definition unfold_formula (f : flat_formula) : formula :=
    match f with
    | FTop => Top | FBottom => Bottom | FAtom a => Atom a | FNot f => Not (F f)
    | FAnd fs => And (map F fs) | FOr fs => Or (map F fs)
    | FImplies f g => Implies (F f) (F g) | FIff f g => Iff (F f) (F g)
    | FBox p f => Box (P p) (F f) | FDiamond p f => Diamond (P p) (F f)
    | FAtLeast n s f => AtLeast n s (F f) | FLoop a => Loop a | FOverlap s r => Overlap s r
    end.

  Definition unfold_program (p : flat_program) : program :=
    match p with
    | PAction a => Action a | PConverse p => Converse (P p)
    | PSequence p q => Sequence (P p) (P q) | PChoice p q => Choice (P p) (P q)
    | PStar p => Star (P p) | PTest f => Test (F f) | PDiagram _ d => Diagram d
    end.
End Unfold.

Definition update {A} (table : name -> A) (n : name) (a : A) : name -> A :=
  fun m => if Pos.eqb m n then a else table m.

Definition define '((F, P) : (name -> formula) * (name -> program)) (d : definition) :=
  match d with
  | Formula n f => (update F n (unfold_formula F P f), P)
  | Program n p => (F, update P n (unfold_program F P p))
  end.

(** The checker verifies nothing about a listing that uses a name before defining it, so the
    values that the tables start with do not matter. *)
Definition problem_of (l : listing) : problem :=
  let (F, P) := fold_left define (definitions l) (fun _ => Top, fun _ => Test Top) in
  {| globals := map F (listed_globals l);
     locals := map F (listed_locals l);
     conjecture := option_map F (listed_conjecture l);
     inclusions := map (fun '(p, s) => (P p, s)) (listed_inclusions l);
     classes := listed_classes l;
     individuals := listed_individuals l |}.
