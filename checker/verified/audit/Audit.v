(** * What the proofs rest on. The build fails unless this prints exactly [expected.txt]. *)

From Cpdl Require Import Spec Listing Lemmas Check Examples Time Questions.

Definition everything :=
  (check_sound : forall L C a, check L C = Passed a -> claim (problem_of L) a,
   two_successors, box_against_diamond, induction, transitivity, no_reflexivity, only_infinite,
   a_nominal_is_one_world, an_empty_class).

Print Assumptions everything.

Definition about_systems : forall Q C a, check_system Q C = Passed a -> system_claim Q a := check_system_sound.

Print Assumptions about_systems.
