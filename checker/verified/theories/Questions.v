(** * The checker for questions about systems, and its theorem *)

From Cpdl Require Import Listing Basics Lemmas Check Systems Time Modal Circuits Product Btor Designs Branching Disguise Arena Game.
From Cpdl Require Import Wires Smv Registers Flat.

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

Definition check_design (D : design) (p : word_property) (asks_for_run : bool) (H : wiring) C : outcome answer :=
  match bits_of D H p with
  | None => Failed WrongQuestion
  | Some (N, q) => check_system {| system := N; asked := q; asks_for_run := asks_for_run |} C
  end.

Theorem check_design_sound : forall D p asks H C a,
  check_design D p asks H C = Passed a -> answers (has_word_property D p) (asks = true) a.
Proof.
  intros D p asks H C a. unfold check_design. destruct bits_of as [[N q]|] eqn:Same; [|discriminate]. apply bits_correct in Same.
  intros Claim%check_system_sound. destruct a; cbn in *; tauto.
Qed.

(** How a certificate defends a formula of CTL: as the formula of LTL that it is in disguise, or by a strategy. *)
Inductive defence := Disguised (H : disguise) | Played (H : strategy).

Definition check_ctl (N : netlist) subformulas (whole : name) (asks_for_run : bool) (how : defence) C : outcome answer :=
  let ask N p := check_system {| system := N; asked := p; asks_for_run := asks_for_run |} C in
  match how with
  | Disguised H => match as_linear N subformulas whole H with Some p => ask N p | None => Failed WrongQuestion end
  | Played H =>
      match option_map (fun G => ask G (Justice [])) (game N subformulas whole H) with
      | Some (Passed Valid) => Passed (if first_state H then Invalid else Valid)
      | Some (Passed Unsat) => Passed (if first_state H then Sat else Unsat)
      | Some (Failed why) => Failed why
      | _ => Failed WrongQuestion
      end
  end.

Theorem check_ctl_sound : forall N subformulas whole asks how C a,
  check_ctl N subformulas whole asks how C = Passed a -> answers (has_ctl N (ctl_named subformulas whole)) (asks = true) a.
Proof.
  intros N subformulas whole asks [H|H] C a; unfold check_ctl.
  - destruct as_linear eqn:Same; [|discriminate]. apply as_linear_correct in Same. intros Claim%check_system_sound. destruct a; cbn in *; tauto.
  - destruct game as [G|] eqn:Game; [|discriminate]. pose proof (game_correct _ _ _ _ _ Game) as Sound. cbn [option_map].
    destruct check_system as [[]|] eqn:Claim; intros [= <-]; apply check_system_sound in Claim; destruct (first_state H); cbn in *; tauto.
Qed.

(** The hints for a flat model: a netlist, and the nodes of each variable in it. *)
Record flat_hints := { its_netlist : netlist; nodes_of : name -> list name }.

(** It gives [None] if the netlist is not the model's. A defence and its certificate may depend on the formula about the netlist. *)
Definition check_flat (M : flat_model) (pairs : list (name * name)) (q : flat_question) (asks_for_run : bool) (H : flat_hints)
    (C : netlist -> listing -> certificate) (defended : list (name * connective) -> defence * (netlist -> listing -> certificate)) : option (outcome answer) :=
  let N := its_netlist H in let AND := listed_and (index_of (gates N)) in
  do forms <- all_forms M (nodes_of H) AND; do ls <- own_latches M (nodes_of H) forms;
  require is_match M N (nodes_of H) forms ls AND && have_same_forms forms pairs;
  match q with
  | OfRuns p => do p <- renamed_property forms p; Some (check_system {| system := N; asked := p; asks_for_run := asks_for_run |} C)
  | OfStates subformulas whole =>
      do lowered <- renamed_ctl M N forms subformulas; let (how, C) := defended lowered in Some (check_ctl N lowered whole asks_for_run how C)
  end.

Theorem check_flat_sound : forall M pairs q asks H C defended a,
  check_flat M pairs q asks H C defended = Some (Passed a) -> answers (flat_answer M q) (asks = true) a /\ are_equal M pairs.
Proof.
  intros M pairs q asks H C defended a. unfold check_flat. destruct all_forms as [forms|] eqn:Forms; [|discriminate]. destruct own_latches as [ls|] eqn:Latches; [|discriminate].
  destruct andb eqn:Ok; [apply andb_prop in Ok as [Match Pairs]|discriminate]. intros Passes. split; [|eapply pairs_equal; eauto]. destruct q.
  - destruct renamed_property eqn:Same; [|discriminate]. eapply property_related in Same; eauto. injection Passes as Claim%check_system_sound. destruct a; cbn in *; tauto.
  - destruct renamed_ctl eqn:Same; [|discriminate]. eapply ctl_related with (whole := whole) in Same; eauto. destruct defended.
    injection Passes as Claim%check_ctl_sound. destruct a; cbn in *; tauto.
Qed.
