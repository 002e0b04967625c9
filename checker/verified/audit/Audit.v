(** * What the proofs rest on. The build fails unless this prints exactly [expected.txt]. *)

From Cpdl Require Import Spec Listing Lemmas Check Examples Time Btor Branching Questions Owl OwlExamples Halves Systems Smv.

Definition everything :=
  (check_sound : forall L C a, check L C = Passed a -> claim (problem_of L) a,
   two_successors, box_against_diamond, induction, transitivity, no_reflexivity, only_infinite,
   a_nominal_is_one_world, an_empty_class).

Print Assumptions everything.

Definition about_systems :=
  (check_system_sound : forall Q C a, check_system Q C = Passed a -> system_claim Q a,
   check_design_sound : forall D p asks H C a,
     check_design D p asks H C = Passed a -> answers (has_word_property D p) (asks = true) a,
   check_ctl_sound : forall N subformulas whole asks how C a,
     check_ctl N subformulas whole asks how C = Passed a -> answers (has_ctl N (ctl_named subformulas whole)) (asks = true) a,
   check_flat_sound : forall M pairs q asks H C defended a,
     check_flat M pairs q asks H C defended = Some (Passed a) -> answers (flat_answer M q) (asks = true) a /\ are_equal M pairs).

Print Assumptions about_systems.

Definition about_ontologies :=
  (check_ontology_sound : forall O Q G K H C a,
     check_ontology O Q G K H C = Some (Passed a) -> forall D, describes G D -> owl_verdict D O G Q a,
   a_map_fits, two_booleans_suffice, no_third_boolean).

Print Assumptions about_ontologies.
