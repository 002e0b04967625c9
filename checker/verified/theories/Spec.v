(** * The specification: problems, their models, and what each answer claims *)

From Coq Require Import BinNat List Relation_Operators.
Import ListNotations.

(** ** Syntax *)

Definition name := positive.

(** Propositions and nominals have separate name spaces. *)
Inductive atom := Proposition (p : name) | Nominal (o : name).

(** An atomic program, or its converse. *)
Inductive symbol := Forward (a : name) | Backward (a : name).

(** A finite automaton that the user writes in place of a program. *)
Record diagram := {
  initial : list name;
  final : list name;
  arrows : list (name * symbol * name)
}.

Inductive formula :=
| Top
| Bottom
| Atom (a : atom)
| Not (f : formula)
| And (fs : list formula)
| Or (fs : list formula)
| Implies (f g : formula)
| Iff (f g : formula)
| Box (p : program) (f : formula)
| Diamond (p : program) (f : formula)
| AtLeast (n : N) (s : symbol) (f : formula)
| Loop (a : name)
| Overlap (s r : symbol)
with program :=
| Action (a : name)
| Converse (p : program)
| Sequence (p q : program)
| Choice (p q : program)
| Star (p : program)
| Test (f : formula)
| Diagram (d : diagram).

Record problem := {
  globals : list formula;
  locals : list formula;
  conjecture : option formula;
  inclusions : list (program * symbol);
  (** The propositions and the nominals that a hierarchy or a realization is about. *)
  classes : list name;
  individuals : list name
}.

(** ** Semantics *)

(** A Kripke structure. Its worlds may be any type, so it may have any size. *)
Record structure := {
  world : Type;
  valuation : name -> world -> Prop;
  named : name -> world;
  relation : name -> world -> world -> Prop
}.

(** There are [n] different things with the property [P]. *)
Definition at_least {A} (n : N) (P : A -> Prop) : Prop :=
  exists xs, NoDup xs /\ length xs = N.to_nat n /\ forall x, In x xs -> P x.

Section Semantics.
  Variable M : structure.

  Definition has (a : atom) (x : world M) : Prop :=
    match a with Proposition p => valuation M p x | Nominal o => x = named M o end.

  Definition edge (s : symbol) (x y : world M) : Prop :=
    match s with Forward a => relation M a x y | Backward a => relation M a y x end.

  (** [walk d p x q y]: some word leads from state [p] to [q], and from world [x] to [y]. *)
  Inductive walk (d : diagram) : name -> world M -> name -> world M -> Prop :=
  | walk_stay p x : walk d p x p x
  | walk_step p x s q y r z :
      In (p, s, q) (arrows d) -> edge s x y -> walk d q y r z -> walk d p x r z.

  Fixpoint holds (f : formula) (x : world M) : Prop :=
    match f with
    | Top => True
    | Bottom => False
    | Atom a => has a x
    | Not f => ~ holds f x
    | And fs => fold_right and True (map (fun f => holds f x) fs)
    | Or fs => fold_right or False (map (fun f => holds f x) fs)
    | Implies f g => holds f x -> holds g x
    | Iff f g => holds f x <-> holds g x
    | Box p f => forall y, leads p x y -> holds f y
    | Diamond p f => exists y, leads p x y /\ holds f y
    | AtLeast n s f => at_least n (fun y => edge s x y /\ holds f y)
    | Loop a => relation M a x x
    | Overlap s r => exists y, edge s x y /\ edge r x y
    end
  with leads (p : program) (x y : world M) : Prop :=
    match p with
    | Action a => relation M a x y
    | Converse p => leads p y x
    | Sequence p q => exists z, leads p x z /\ leads q z y
    | Choice p q => leads p x y \/ leads q x y
    | Star p => clos_refl_trans _ (leads p) x y
    | Test f => x = y /\ holds f x
    | Diagram d => exists p q, In p (initial d) /\ In q (final d) /\ walk d p x q y
    end.
End Semantics.

Definition is_model (P : problem) (M : structure) : Prop :=
  (forall f x, In f (globals P) -> holds M f x) /\
  (forall p s x y, In (p, s) (inclusions P) -> leads M p x y -> edge M s x y).

(** ** Answers *)

(** Some model has a world with all the formulas [fs]. *)
Definition satisfiable (P : problem) (fs : list formula) : Prop :=
  exists M x, is_model P M /\ forall f, In f fs -> holds M f x.

(** In every model, every world with all the formulas [fs] has [g]. *)
Definition entails (P : problem) (fs : list formula) (g : formula) : Prop :=
  forall M x, is_model P M -> (forall f, In f fs -> holds M f x) -> holds M g x.

(** A row gives all the classes of an atom, or [None] if the atom holds nowhere in any model. *)
Definition row : Type := atom * option (list name).

Definition is_exact (P : problem) (r : row) : Prop :=
  match r with
  | (a, None) => ~ satisfiable P [Atom a]
  | (a, Some above) =>
      satisfiable P [Atom a] /\
      forall c, In c above <-> In c (classes P) /\ entails P [Atom a] (Atom (Proposition c))
  end.

Inductive answer :=
| Sat | Unsat | Valid | Invalid
| Hierarchy (rows : list row)
| Realization (rows class_rows : list row).

Definition claim (P : problem) (a : answer) : Prop :=
  match a, conjecture P with
  | Sat, None => satisfiable P (locals P)
  | Unsat, None => ~ satisfiable P (locals P)
  | Valid, Some g => entails P (locals P) g
  | Invalid, Some g => ~ entails P (locals P) g
  | Hierarchy rows, None =>
      locals P = [] /\ map fst rows = map Proposition (classes P) /\ Forall (is_exact P) rows
  | Realization rows class_rows, None =>
      locals P = [] /\ map fst rows = map Nominal (individuals P) /\ Forall (is_exact P) (rows ++ class_rows) /\
      (* Each class of an individual has a row too, which tells the most specific ones. *)
      forall a above c, In (a, Some above) rows -> In c above -> In (Proposition c) (map fst class_rows)
  | _, _ => False
  end.
