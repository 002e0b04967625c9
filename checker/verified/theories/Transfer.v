(** * Concepts as formulas, and when the two agree

    The last bits of a name in the problem tell its kind, so that no two kinds can share one. *)

From Cpdl Require Import Basics Terms Graded Owl Concepts Cardinals.
Local Open Scope positive_scope.

Definition class_atom (c : name) : name := c~0~0~0.
Definition value_atom (k : value_kind) (n : name) : name :=
  match k with OfDatatype => n~0~0~1 | OfRegion => n~0~1~0 | OfLiteral => n~0~1~1 | OfDefinition => n~1~0~0 end.
Definition group_atom (g : name) : name := g~1~0~1.
Definition part_atom (g : name) : name := g~1~1~0.
Definition named_atom : name := 2.
Definition guard_atom : name := 3.

Definition person_nominal (a : name) : name := a~0~0.
Definition unknown_nominal (k : name) : name := k~0~1.
Definition literal_nominal (l : name) : name := l~1~0.
Definition spare_nominal (k : name) : name := k~1~1.

Definition object_action (r : name) : name := r~0~0.
Definition data_action (p : name) : name := p~0~1.
Definition probe_action : name := 1.
Definition link_action : name := 2.
Definition any_value_action : name := 3.

Definition object_symbol (s : symbol) : symbol :=
  match s with Forward r => Forward (object_action r) | Backward r => Backward (object_action r) end.
Definition data_symbol (p : name) : symbol := Forward (data_action p).

Definition gprop (p : name) : graded := GAtom (Proposition p).
Definition gnominal (o : name) : graded := GAtom (Nominal o).
Definition gvalue (k : value_kind) (n : name) : graded := gprop (value_atom k n).

Fixpoint of_test (t : value_test) : graded :=
  match t with VAtom k n => gvalue k n | VNot t => GNot (of_test t) | VAnd ts => GAnd (map of_test ts) end.

Fixpoint of_concept (c : concept) : graded :=
  let seen o f := GLeast 1 (Forward probe_action) (GAnd [gnominal o; f]) in
  match c with
  | CClass c => gprop (class_atom c)
  | COne a => gnominal (person_nominal a)
  | CNot c => GNot (of_concept c)
  | CAnd cs => GAnd (map of_concept cs)
  | CLeast n s c => GLeast n (object_symbol s) (of_concept c)
  | CLoop r => GLoop (object_action r)
  | COverlap s r => GOverlap (object_symbol s) (object_symbol r)
  | CData n p t => GLeast n (data_symbol p) (of_test t)
  | CShares p q => GOverlap (data_symbol p) (data_symbol q)
  | CHolds p k => GLeast 1 (data_symbol p) (gnominal (unknown_nominal k))
  | CValue k t => seen (unknown_nominal k) (of_test t)
  | CAt a c => seen (person_nominal a) (of_concept c)
  end.

Lemma true_test M y : forall t, true_at M (of_test t) y <-> evaluated (fun k n => valuation M (value_atom k n) y) t.
Proof. fix IH 1. intros [k n|t|ts]; simpl; [|rewrite IH|induction ts; simpl; [|rewrite IH, IHts]]; reflexivity. Qed.

(** Tests each part of a concept, given whether it may have to hold ([true]) or to fail. *)
Fixpoint each_part (ok : bool -> concept -> bool) (sign : bool) (c : concept) : bool :=
  ok sign c &&
  match c with
  | CNot c => each_part ok (negb sign) c
  | CAnd cs => forallb (each_part ok sign) cs
  | CLeast _ _ c | CAt _ c => each_part ok sign c
  | _ => true
  end.

Definition carries (forwards : bool) (P Q : Prop) : Prop := if forwards then P -> Q else Q -> P.

Lemma carries_iff b (P Q : Prop) : (P <-> Q) -> carries b P Q.
Proof. destruct b; simpl; tauto. Qed.

Section Transfer.
  Context {D} {I : owl_interpretation D} (U : unknowns I) (M : structure) (at_world : element I -> world M).
  Variables (ok : bool -> concept -> bool) (way : bool -> bool).

  Definition same_edges (s : symbol) : Prop :=
    forall x w, edge M (object_symbol s) (at_world x) w <-> exists y, w = at_world y /\ related I s x y.

  Definition agrees (sign : bool) (c : concept) : Prop := forall x, carries (way sign) (true_at M (of_concept c) (at_world x)) (member U c x).

  Definition part_agrees (sign : bool) (c : concept) : Prop :=
    match c with
    | CNot _ | CAnd _ => True
    | CLeast _ s _ => same_edges s
    | CLoop r => same_edges (Forward r)
    | COverlap s r => same_edges s /\ same_edges r
    | CAt a _ => named M (person_nominal a) = at_world (person_meant U a) /\ (way sign = false -> forall x y, relation M probe_action x y)
    | _ => agrees sign c
    end.

  Hypothesis Injective : forall x y, at_world x = at_world y -> x = y.
  Hypothesis Way : forall b, way (negb b) = negb (way b).
  Hypothesis Parts : forall sign c, ok sign c = true -> part_agrees sign c.

  Lemma same_edge s x y : same_edges s -> edge M (object_symbol s) (at_world x) (at_world y) <-> related I s x y.
  Proof. intros E. rewrite (E x). split; [intros (? & <-%Injective & ?)|]; eauto. Qed.

  Theorem concept_agrees : forall c sign, each_part ok sign c = true -> agrees sign c.
  Proof.
    fix IH 1. intros c sign. destruct c; cbn [each_part]; intros [Part%Parts Inner]%andb_prop; try exact Part; intros x; simpl in Part.
    - apply IH in Inner. specialize (Inner x). rewrite Way in Inner. destruct (way sign); simpl in *; tauto.
    - simpl. induction cs as [|c cs Later]; simpl in *; [apply carries_iff; tauto|]. apply andb_prop in Inner as [First%IH Rest%Later].
      specialize (First x). destruct (way sign); simpl in *; tauto.
    - apply IH in Inner. unfold agrees in Inner. destruct (way sign); simpl in *.
      + apply (at_least_along (fun w y => w = at_world y)); [|congruence]. intros w [(y & -> & ?)%Part ?]. eauto.
      + apply (at_least_along (fun y w => w = at_world y)); [|intros; subst; auto]. intros y []. exists (at_world y). rewrite same_edge; auto.
    - apply carries_iff, (same_edge _ _ _ Part).
    - destruct Part as [S R]. apply carries_iff. simpl. split; [intros (? & (y & -> & ?)%S & ?%same_edge)|intros (y & ? & ?); exists (at_world y); rewrite !same_edge]; eauto.
    - destruct Part as [Place Probe]. apply IH in Inner. specialize (Inner (person_meant U a)). rewrite <- Place in Inner.
      destruct (way sign); cbn [carries of_concept member] in *; rewrite true_some; simpl; [intros (? & _ & -> & ? & _)|]; eauto 7.
  Qed.
End Transfer.
