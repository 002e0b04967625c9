(** * The checker, and its theorem *)

From Cpdl Require Import Listing Basics Keys Map Terms Declarations Translate Languages Clauses Lemmas Relations Models Rows.

Inductive header := SaysSat | SaysUnsat | SaysValid | SaysInvalid | SaysHierarchy | SaysRealization.

(** Nothing is assumed about it, not even about the functions that it has as hints. *)
Record certificate := {
  says : header;
  its_vocabulary : vocabulary;
  its_languages : list (language * language_rule);
  its_lemmas : list lemma;
  (** The keys of the last lemma, and of those that are subsumptions. *)
  its_conclusion : option key;
  its_subsumptions : list key;
  its_relations : relations;
  its_models : list model
}.

Definition check (L : listing) (C : certificate) : outcome answer :=
  match (do T <- declare_all (its_vocabulary C); do Th <- translate T L; Some (T, Th)) with
  | None => Failed WrongTerms
  | Some (T, Th) =>
      match check_proof T Th (its_languages C) (its_lemmas C) with
      | Failed why => Failed why
      | Passed lemmas =>
          let refuted a :=
            if given key <- its_conclusion C; given ls <- Dense.get lemmas key; refutes Th ls then Passed a else Failed WrongEnd in
          let with_models k :=
            match check_models T Th (its_relations C) (its_models C) with Passed es => k es | Failed why => Failed why end in
          let satisfied a := with_models (fun es => if es then Failed WrongShape else Passed a) in
          let classified k := with_models (fun es =>
            match k (check_rows T (listed_classes L) lemmas (its_subsumptions C) es) with
            | Some a => Passed a
            | None => Failed WrongRows
            end) in
          match says C, listed_conjecture L, listed_locals L with
          | SaysSat, None, _ => satisfied Sat
          | SaysUnsat, None, _ => refuted Unsat
          | SaysValid, Some _, _ => refuted Valid
          | SaysInvalid, Some _, _ => satisfied Invalid
          | SaysHierarchy, None, [] => classified (fun rows_of => option_map Hierarchy (rows_of (map Proposition (listed_classes L)) true))
          | SaysRealization, None, [] => classified (fun rows_of =>
              do rows <- rows_of (map Nominal (listed_individuals L)) (if its_models C then true else false);
              do class_rows <- rows_of (map Proposition (classes_among (listed_classes L) rows)) false;
              Some (Realization rows class_rows))
          | _, _, _ => Failed WrongQuestion
          end
      end
  end.

Lemma problem_fields L : exists F,
  conjecture (problem_of L) = option_map F (listed_conjecture L) /\ locals (problem_of L) = map F (listed_locals L) /\
  classes (problem_of L) = listed_classes L /\ individuals (problem_of L) = listed_individuals L.
Proof. unfold problem_of. destruct fold_left as [F]. exists F. auto. Qed.

Theorem check_sound : forall (L : listing) (C : certificate) (a : answer), check L C = Passed a -> claim (problem_of L) a.
Proof.
  intros L C a. unfold check. destruct declare_all as [T|] eqn:Declared; [|discriminate].
  destruct translate as [Th|] eqn:Translated; [|discriminate].
  destruct check_proof as [lemmas|] eqn:Proof; [|discriminate].
  destruct (problem_fields L) as (F & Conjecture & Locals & <- & <-).
  assert (Meaning : forall M, exists V, Interprets M T V /\ translates (V := V) (problem_of L) Th).
  { intros M. destruct (declared_terms_have_meaning _ M _ Declared) as [V Sound]. eauto using translation_correct. }
  revert Conjecture Locals Meaning. generalize (problem_of L) as P. intros P Conjecture Locals Meaning.
  assert (Refuted : (given key <- its_conclusion C; given ls <- Dense.get lemmas key; refutes Th ls) = true ->
    forall M x, is_model P M -> ~ is_root P M x).
  { intros H M x Model. destruct (Meaning M) as (V & Sound & Tr), (its_conclusion C); [|discriminate].
    destruct Dense.get eqn:G; [|discriminate]. apply (refutes_sound Tr _ _ H), (proof_sound Tr Model _ _ _ Proof _ _ G). }
  assert (Proved : forall M, is_model P M -> exists V, Interprets M T V /\ Dense.always (fun _ => valid V) lemmas).
  { intros M Model. destruct (Meaning M) as (V & Sound & Tr). eauto using proof_sound. }
  pose proof (models_sound P T Th (its_relations C) Meaning (its_models C)) as Shown. unfold claim, is_root in *.
  destruct (says C), (listed_conjecture L); try discriminate; simpl in Conjecture; rewrite Conjecture in *.
  - destruct check_models as [[|e es]|]; try discriminate. intros [= <-].
    destruct (Forall_inv (Shown _ eq_refl)) as (_ & M & ? & (x & ? & _) & _). exists M, x. auto.
  - destruct (given key <- its_conclusion C; _); [intros [= <-]|discriminate]. intros (M & x & ? & ?). apply (Refuted eq_refl M x); easy.
  - destruct (given key <- its_conclusion C; _); [intros [= <-]|discriminate]. intros M x ? ?. apply NNPP. intros ?.
    apply (Refuted eq_refl M x); auto. split; auto. congruence.
  - destruct check_models as [[|e es]|]; try discriminate. intros [= <-] Entails.
    destruct (Forall_inv (Shown _ eq_refl)) as (_ & M & ? & (x & ? & Denied) & _). apply (Denied _ Conjecture). auto.
  - destruct (listed_locals L), check_models; try discriminate. destruct check_rows eqn:Rows; [intros [= <-]|discriminate].
    eauto using rows_sound.
  - destruct (listed_locals L), check_models; try discriminate. destruct check_rows eqn:Rows; [|discriminate].
    destruct (check_rows _ _ _ _ _ (map Proposition _)) eqn:Classes; [intros [= <-]|discriminate].
    eapply rows_sound in Rows as [? Exact], Classes as [-> ?]; eauto. rewrite Forall_app. repeat split; auto.
    intros. eapply in_map, in_classes_among; eauto.
Qed.
