(** * The few kinds of concept and constraint that all axioms come down to

    The name [n~0] of a class, a data property or an individual is the ontology's [n]. The others
    are for the names that a conclusion needs, of which nothing is known. *)

From Cpdl Require Import Basics Terms Graded Rolling Owl.
Local Open Scope positive_scope.

Inductive value_kind := OfDatatype | OfRegion | OfLiteral | OfDefinition.
Inductive value_test := VAtom (k : value_kind) (n : name) | VNot (t : value_test) | VAnd (ts : list value_test).

Inductive concept :=
| CClass (c : name) | COne (a : name) | CNot (c : concept) | CAnd (cs : list concept)
| CLeast (n : positive) (s : symbol) (c : concept) | CLoop (r : name) | COverlap (s r : symbol)
| CData (n : positive) (p : name) (t : value_test) | CShares (p q : name)
  (** The unknown value [k] is a value of [p]; it passes the test; the individual [a] has the concept. *)
| CHolds (p k : name) | CValue (k : name) (t : value_test) | CAt (a : name) (c : concept).

Inductive owl_constraint :=
| Throughout (c : concept) | Included (chain : list symbol) (s : symbol) | DataIncluded (p q : name)
| Defines (t : name) (r : value_test) | AllDiffer (members : list name) | Rule (body head : list rule_atom).

Definition cany (cs : list concept) : concept := CNot (CAnd (map CNot cs)).
Definition capart (c d : concept) : concept := CNot (CAnd [c; d]).
Definition cimplies (c d : concept) : concept := capart c (CNot d).
Definition ciff (c d : concept) : concept := CAnd [cimplies c d; cimplies d c].

(** These leave out what changes nothing, so that a test has one spelling and a literal is seen as one. *)
Definition vnot (t : value_test) : value_test := match t with VNot t => t | _ => VNot t end.
Definition vall (ts : list value_test) : value_test := match ts with [t] => t | _ => VAnd ts end.
Definition vany (ts : list value_test) : value_test := vnot (vall (map vnot ts)).
Definition viff (t u : value_test) : value_test := VAnd [VNot (VAnd [t; VNot u]); VNot (VAnd [u; VNot t])].

Fixpoint atoms_pass (ok : value_kind -> name -> bool) (t : value_test) : bool :=
  match t with VAtom k n => ok k n | VNot t => atoms_pass ok t | VAnd ts => forallb (atoms_pass ok) ts end.

Fixpoint evaluated (atom : value_kind -> name -> Prop) (t : value_test) : Prop :=
  match t with VAtom k n => atom k n | VNot t => ~ evaluated atom t | VAnd ts => fold_right and True (map (evaluated atom) ts) end.

Lemma evaluated_alike ok (P Q : value_kind -> name -> Prop) : (forall k n, ok k n = true -> P k n <-> Q k n) ->
  forall t, atoms_pass ok t = true -> evaluated P t <-> evaluated Q t.
Proof.
  intros Same. fix IH 1. intros [k n|t|ts]; simpl; [apply Same|intros ->%IH; reflexivity|].
  induction ts as [|t ts Later]; simpl; [reflexivity|]. intros [->%IH ->%Later]%andb_prop. reflexivity.
Qed.

Lemma evaluated_not P t : evaluated P (vnot t) <-> ~ evaluated P t.
Proof. destruct t; simpl; tauto. Qed.

Lemma evaluated_all P ts : evaluated P (vall ts) <-> forall t, In t ts -> evaluated P t.
Proof. rewrite <- all_mapped. destruct ts as [|? []]; simpl; tauto. Qed.

Lemma evaluated_any P ts : evaluated P (vany ts) <-> exists t, In t ts /\ evaluated P t.
Proof. unfold vany. rewrite evaluated_not, evaluated_all, all_in_map. setoid_rewrite evaluated_not. apply not_all_not. Qed.

Record unknowns {D} (I : owl_interpretation D) := {
  open_class : element I -> Prop;
  open_property : element I -> data_value D -> Prop;
  guest : name -> element I;
  unknown : name -> data_value D
}.
Arguments open_class {D I}. Arguments open_property {D I}. Arguments guest {D I}. Arguments unknown {D I}.

Definition value_has D (defined : name -> data_value D -> Prop) (v : data_value D) (k : value_kind) (n : name) : Prop :=
  match k with
  | OfDatatype => in_datatype D n v | OfRegion => in_region D n v | OfLiteral => v = literal_value D n | OfDefinition => defined n v
  end.

Definition person (x : argument) : name := match x with TheIndividual a => a~0 | IndividualVariable k => k~1 end.

Section Meaning.
  Context {D} {I : owl_interpretation D} (U : unknowns I).

  Definition passes (t : value_test) (v : data_value D) : Prop := evaluated (value_has D (defined_datatype I) v) t.
  Definition class_meant (c : name) := match c with c~0 => class_of I c | _ => open_class U end.
  Definition data_meant (p : name) := match p with p~0 => data_property I p | _ => open_property U end.
  Definition person_meant (a : name) := match a with a~0 => individual_of I a | k~1 => guest U k | 1 => guest U 1 end.

  Fixpoint member (c : concept) (x : element I) : Prop :=
    match c with
    | CClass c => class_meant c x
    | COne a => x = person_meant a
    | CNot c => ~ member c x
    | CAnd cs => fold_right and True (map (fun c => member c x) cs)
    | CLeast n s c => at_least (Npos n) (fun y => related I s x y /\ member c y)
    | CLoop r => object_property I r x x
    | COverlap s r => exists y, related I s x y /\ related I r x y
    | CData n p t => at_least (Npos n) (fun v => data_meant p x v /\ passes t v)
    | CShares p q => exists v, data_meant p x v /\ data_meant q x v
    | CHolds p k => data_meant p x (unknown U k)
    | CValue k t => passes t (unknown U k)
    | CAt a c => member c (person_meant a)
    end.

  Definition meets (k : owl_constraint) : Prop :=
    match k with
    | Throughout c => forall x, member c x
    | Included chain s => satisfies I (SubObjectPropertyOf chain s)
    | DataIncluded p q => satisfies I (SubDataPropertyOf p q)
    | Defines t r => forall v, defined_datatype I t v <-> passes r v
    | AllDiffer members => satisfies I (DifferentIndividuals members)
    | Rule body head => satisfies I (DLSafeRule body head)
    end.

  Lemma member_and cs x : member (CAnd cs) x <-> forall c, In c cs -> member c x.
  Proof. apply (all_mapped (fun c => member c x)). Qed.

  Lemma member_any cs x : member (cany cs) x <-> exists c, In c cs /\ member c x.
  Proof. change (~ member (CAnd (map CNot cs)) x <-> exists c, In c cs /\ member c x). rewrite member_and, all_in_map. apply not_all_not. Qed.

  Lemma member_not c x : member (CNot c) x <-> ~ member c x.
  Proof. reflexivity. Qed.

  Lemma member_apart c d x : member (capart c d) x <-> ~ (member c x /\ member d x).
  Proof. simpl. tauto. Qed.

  Lemma member_implies c d x : member (cimplies c d) x <-> (member c x -> member d x).
  Proof. simpl. tauto. Qed.

  Lemma member_iff c d x : member (ciff c d) x <-> (member c x <-> member d x).
  Proof. simpl. tauto. Qed.

  Lemma member_some s c x : member (CLeast 1 s c) x <-> exists y, related I s x y /\ member c y.
  Proof. apply at_least_1. Qed.

  Lemma member_value p t x : member (CData 1 p t) x <-> exists v, data_meant p x v /\ passes t v.
  Proof. apply at_least_1. Qed.
End Meaning.

Lemma related_flip {D} (I : owl_interpretation D) s x y : related I (flip s) x y <-> related I s y x.
Proof. destruct s; reflexivity. Qed.

Definition action_of (s : symbol) : name := match s with Forward a | Backward a => a end.

(** ** Pairs *)

Fixpoint pairs_of {A} (xs : list A) : list (A * A) := match xs with [] => [] | x :: later => map (pair x) later ++ pairs_of later end.

Lemma pairwise_pairs {A} (R : A -> A -> Prop) xs : pairwise R xs <-> forall p, In p (pairs_of xs) -> R (fst p) (snd p).
Proof. induction xs; simpl; [tauto|]. rewrite all_in_app, all_in_map, IHxs. reflexivity. Qed.

Lemma pairwise_app {A} (R : A -> A -> Prop) xs ys :
  pairwise R (xs ++ ys) <-> pairwise R xs /\ pairwise R ys /\ forall x y, In x xs -> In y ys -> R x y.
Proof. induction xs; simpl; [tauto|]. rewrite all_in_app, IHxs. intuition (subst; auto). Qed.

Lemma pairwise_map {A B} (f : A -> B) (R : B -> B -> Prop) xs : pairwise R (map f xs) <-> pairwise (fun x y => R (f x) (f y)) xs.
Proof. induction xs; simpl; [tauto|]. rewrite all_in_map, IHxs. reflexivity. Qed.

Lemma pairwise_iff {A} (R S : A -> A -> Prop) xs : (forall x y, R x y <-> S x y) -> pairwise R xs <-> pairwise S xs.
Proof. intros E. rewrite !pairwise_pairs. setoid_rewrite E. reflexivity. Qed.

Lemma pairwise_forall {A B} (R : B -> A -> A -> Prop) xs : (forall b, pairwise (R b) xs) <-> pairwise (fun x y => forall b, R b x y) xs.
Proof. setoid_rewrite pairwise_pairs. split; auto. Qed.

Lemma pairwise_nodup {A} (R : A -> A -> Prop) xs : NoDup xs -> (forall x y, In x xs -> In y xs -> x <> y -> R x y) -> pairwise R xs.
Proof. induction 1; simpl; intros All; auto. split; auto. intros. apply All; auto. congruence. Qed.

Lemma pairwise_in {A} (R : A -> A -> Prop) xs x y : pairwise R xs -> In x xs -> In y xs -> x = y \/ R x y \/ R y x.
Proof. induction xs; simpl; [tauto|]. intros [] [<-|] [<-|]; auto. Qed.

(** Each member with the next, and the last with [first]. *)
Fixpoint ring {A} (first : A) (xs : list A) : list (A * A) :=
  match xs with [] => [] | x :: later => (x, hd first later) :: ring first later end.

Definition round {A} (xs : list A) : list (A * A) := match xs with [] => [] | first :: _ => ring first xs end.

Lemma round_relates {A} (R : A -> A -> Prop) xs : (forall x, R x x) -> (forall x y z, R x y -> R y z -> R x z) ->
  (forall p, In p (round xs) -> R (fst p) (snd p)) <-> forall x y, In x xs -> In y xs -> R x y.
Proof.
  intros Refl Trans. destruct xs as [|first later]; [simpl; tauto|]. unfold round. split.
  - assert (Chain : forall xs, (forall p, In p (ring first xs) -> R (fst p) (snd p)) ->
      R (hd first xs) first /\ forall x, In x xs -> R (hd first xs) x /\ R x first).
    { induction xs as [|x xs IH]; simpl; [intuition|]. intros All. destruct IH as [Last IH]; auto.
      specialize (All _ (or_introl eq_refl)). simpl in All. split; eauto. intros y [<-|[]%IH]; eauto. }
    intros [_ All]%Chain x y [_ ?]%All [? _]%All. eauto.
  - assert (Members : forall xs p, In p (ring first xs) -> In (fst p) xs /\ In (snd p) (first :: xs)).
    { induction xs as [|x xs IH]; simpl; [tauto|]. intros p [<-|?%IH]; [destruct xs|]; simpl in *; tauto. }
    intros All p []%Members. apply All; simpl in *; tauto.
Qed.
