(** * Answers about ontologies that follow from their specification alone *)

From Coq Require Import FinFun.
From Cpdl Require Import Basics Terms Owl Cardinals.

(** One datatype, like xsd:boolean. *)
Definition one_region : partition :=
  {| region_sizes := [(xH, 2%N)]; datatype_regions := [(xH, [xH])]; literal_regions := [(xH, xH)];
     keywords := []; keyword_implications := []; keyword_datatypes := []; literal_keywords := [] |}.

Definition two_values : value_regions := {| partitions := [one_region]; foreign_datatypes := [] |}.

Definition booleans : datatype_map :=
  {| data_value := bool + nat; literal_value _ := inl true; in_datatype _ v := exists b, v = inl b; in_region _ v := exists b, v = inl b |}.

Lemma two_booleans : at_least 2 (in_region booleans xH).
Proof. exists [inl true; inl false]. repeat constructor; simpl; intuition (subst; easy || eauto). Qed.

Lemma booleans_are_cut : cuts one_region booleans.
Proof.
  split; try easy.
  - intros ? ? [[= <- <-]|[]]. apply two_booleans.
  - intros ? ? [[= <- <-]|[]] _. apply (at_most_of_list _ _ [inl true; inl false]); [intros ? [[] ->]|]; simpl; auto; discriminate.
  - intros ? ? ? [<-|[]] [<-|[]]. auto.
  - intros ? ? [[= <- <-]|[]] v. split; [exists xH; simpl; auto|intros (? & _ & ?); auto].
  - simpl. eauto.
  - intros ? ? ? ? [[= <- <-]|[]] [[= <- <-]|[]]. auto.
Qed.

(** The condition of the theorem can be met. *)
Example a_map_fits : describes two_values booleans.
Proof.
  split; [intros ? [<-|[]]; apply booleans_are_cut| |easy].
  generalize many. intros n. exists (map inr (seq 0 (N.to_nat n))). rewrite map_length, seq_length. repeat split.
  - apply Injective_map_NoDup; [intros ? ? [=]; auto|apply seq_NoDup].
  - intros ? (? & <- & _)%in_map_iff _ [? [=]].
Qed.

Definition no_axioms : ontology := {| class_names := []; individual_names := []; owl_axioms := [] |}.
Definition has_booleans (n : N) : owl_question := HasInstance (DataMinCardinality n 3%positive (Datatype xH)).

Example two_booleans_suffice : owl_claim booleans no_axioms (has_booleans 2) Sat.
Proof.
  exists (Build_owl_interpretation booleans unit (fun _ => tt) (fun _ _ => True) (fun r _ _ => r <> bottom_property) (fun p _ _ => p <> bottom_property)
    (fun _ _ => True) (fun _ => True)), tt.
  split; [repeat split; simpl; auto; easy|]. apply (at_least_mono _ _ _) with (2 := two_booleans). intros v ?. split; [discriminate|auto].
Qed.

Example no_third_boolean : owl_claim booleans no_axioms (has_booleans 3) Unsat.
Proof.
  intros (I & x & _ & Three). apply (has_no_more _ _ booleans_are_cut xH 2); [simpl; auto|easy|]. revert Three. apply at_least_mono. intros v [_ ?]. auto.
Qed.
