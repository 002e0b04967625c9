(** * Answers about ontologies that follow from their specification alone *)

From Coq Require Import FinFun.
From Cpdl Require Import Basics Terms Owl Cardinals.

(** One datatype, like xsd:boolean. *)
Definition two_values : value_regions :=
  {| region_sizes := [(xH, 2%N)]; datatype_regions := [(xH, [xH])]; literal_regions := [(xH, xH)]; foreign_datatypes := [] |}.

Definition booleans : datatype_map :=
  {| data_value := bool + nat; literal_value _ := inl true; in_datatype _ v := exists b, v = inl b;
     region_of v := match v with inl _ => Some xH | inr _ => None end |}.

Lemma two_booleans : at_least 2 (fun v => region_of booleans v = Some xH).
Proof. exists [inl true; inl false]. repeat constructor; simpl; intuition (subst; easy). Qed.

(** The condition of the theorem can be met. *)
Example a_map_fits : describes two_values booleans.
Proof.
  split.
  - intros ? ? [[= <- <-]|[]]. apply two_booleans.
  - intros ? ? [[= <- <-]|[]] _. apply (at_most_of_list _ _ [inl true; inl false]); [intros [[]|]|]; simpl; auto; discriminate.
  - generalize many. intros n. exists (map inr (seq 0 (N.to_nat n))). rewrite map_length, seq_length. repeat split.
    + apply Injective_map_NoDup; [intros ? ? [=]; auto|apply seq_NoDup].
    + intros ? (? & <- & _)%in_map_iff. auto.
  - intros ? ? [[= <- <-]|[]] v. split; [intros [b ->]; exists xH; simpl; auto|intros (? & _ & E); destruct v; [simpl; eauto|discriminate]].
  - intros ? ? [[= <- <-]|[]]. auto.
  - intros ? ? ? ? [[= <- <-]|[]] [[= <- <-]|[]]. auto.
  - easy.
Qed.

Definition no_axioms : ontology := {| class_names := []; individual_names := []; owl_axioms := [] |}.
Definition has_booleans (n : N) : owl_question := HasInstance (DataMinCardinality n 3%positive (Datatype xH)).

Example two_booleans_suffice : owl_claim booleans no_axioms (has_booleans 2) Sat.
Proof.
  exists (Build_owl_interpretation booleans unit (fun _ => tt) (fun _ _ => True) (fun r _ _ => r <> bottom_property) (fun p _ _ => p <> bottom_property)
    (fun _ _ => True) (fun _ => True)), tt.
  split; [repeat split; simpl; auto; easy|]. apply (at_least_mono _ _ _) with (2 := two_booleans). intros [b|] ?; [split; simpl; eauto|]; discriminate.
Qed.

Example no_third_boolean : owl_claim booleans no_axioms (has_booleans 3) Unsat.
Proof.
  intros (I & x & _ & Three). apply (has_no_more _ _ a_map_fits xH 2); [simpl; auto|easy|]. revert Three. apply at_least_mono. intros v [_ [b ->]]. auto.
Qed.
