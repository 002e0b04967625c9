(** * The checker for questions about systems, and its theorem *)

From Cpdl Require Import Listing Basics Lemmas Check Systems Time Modal Circuits Product.

(** The netlist that a certificate is about, and what must follow at its first cycles. *)
Definition reduced (Q : system_question) : option (netlist * modal) :=
  let N := system Q in
  match asked Q with
  | Safety bad => Some (N, never bad)
  | Bounded depth bad => Some (N, not_within depth bad)
  | Justice signals => Some (N, no_fair_run N signals)
  | Linear subformulas whole => do P <- product N subformulas whole; Some (P, no_fair_run P [])
  end.

Lemma reduced_correct Q N f : reduced Q = Some (N, f) -> (follows_from N f <-> has_property (system Q) (asked Q)).
Proof.
  unfold reduced. destruct (asked Q); intros; succeed; cbn [has_property]; auto using never_correct, not_within_correct, no_fair_run_correct.
  rewrite no_fair_run_correct. apply product_correct. auto.
Qed.

(** The certificate may depend on the netlist and the listing, whose numbers it uses. *)
Definition check_system (Q : system_question) (C : netlist -> listing -> certificate) : outcome answer :=
  match reduced Q with
  | None => Failed WrongQuestion
  | Some (N, f) => let L := circuit_listing N f (asks_for_run Q) in check L (C N L)
  end.

Theorem check_system_sound : forall Q C a, check_system Q C = Passed a -> system_claim Q a.
Proof.
  intros Q C a. unfold check_system, system_claim. destruct reduced as [[N f]|] eqn:R; [|discriminate].
  intros Claim%check_sound%circuit_claim. apply reduced_correct in R. destruct a; simpl; intuition congruence.
Qed.
