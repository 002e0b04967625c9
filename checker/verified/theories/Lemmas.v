(** * The languages and lemmas of a certificate, checked in order *)

From Cpdl Require Import Basics Map Literals Automata Terms Translate Languages Clauses WorldRules PairRules.

Inductive rule :=
| ByAssumption
| ByDefinition (t : key) (branch : option N)
(** The hints are most of a long proof, so each list is made only when it is needed. *)
| ByPropagation (hints : unit -> list key)
| ByModal (premise diamond : key)
| ByInduction (t : key) (all : list case)
| ByInclusion (language : positive) (l : literal)
| BySwap (premise : key)
| ByWitness (l : literal)
| ByCover (premise whole : key) (pieces : list key)
| ByJoin (premise first second : key)
| ByEquality (l : literal)
| ByRigid (l : literal)
| ByPick (l : literal)
| ByEdge (language : positive) (letter : option symbol).

Record lemma := { lemma_key : key; lemma_clause : clause; lemma_rule : rule }.

(** Why there is no answer. The numbers count from 1, in the order of the certificate. *)
Inductive fault :=
| WrongTerms | WrongQuestion | WrongLanguage (n : positive) | WrongLemma (n : positive) | WrongEnd
| WrongRelations | WrongShape | WrongInclusion | WrongFormula | WrongRows
| TooLarge.

Inductive outcome (A : Type) := Passed (a : A) | Failed (why : fault).
Arguments Passed {A}.
Arguments Failed {A}.

Section Check.
  Variables (T : terms) (Th : theory).

  Fixpoint check_languages (all : list (language * language_rule)) (n : positive) (proved : trie language) :=
    match all with
    | [] => Passed proved
    | (l, by_) :: rest =>
        match language_follows T Th proved l by_ with
        | Some true => check_languages rest (Pos.succ n) (put proved n l)
        | Some false => Failed (WrongLanguage n)
        | None => Failed TooLarge
        end
    end.

  (** The parts of each long conjunction that a lemma defines. Such a one may have a lemma for each part. *)
  Definition note_parts (long : Dense.table bunch) (l : lemma) : Dense.table bunch :=
    match lemma_rule l with
    | ByDefinition t _ =>
        match node_of T t with
        | Some (TAnd parts) => if Dense.mem long t then long else if skipn 8 parts then long else Dense.put long t (bunch_of parts)
        | _ => long
        end
    | _ => long
    end.

  Variables (everywhere : by_literal unit) (long : Dense.table bunch) (languages : trie language).

  Definition lemma_follows (lemmas : Dense.table clause) (ls : clause) (by_ : rule) : bool :=
    let c := marks ls in
    match by_ with
    | ByAssumption => existsb (fun l => Dense.mem everywhere (literal_key l) || is_nominal_axiom T l) ls
    | ByDefinition t branch => (given parts <- Dense.get long t; marked c (No t) && existsb (in_bunch parts) ls) || definition T c t branch
    | ByPropagation hints => propositional lemmas ls c (hints tt)
    | ByModal premise t => modal T lemmas c premise t
    | ByInduction t all => induction T lemmas c t all
    | ByInclusion id l => given known <- get languages id; inclusion T c known l
    | BySwap premise => swapped T lemmas c premise
    | ByWitness l => witness T c l
    | ByCover premise whole pieces => cover T lemmas c premise whole pieces
    | ByJoin premise first second => join T lemmas c premise first second
    | ByEquality l => equality T c l
    | ByRigid l => rigid T c l
    | ByPick l => pick T c l
    | ByEdge id letter => given known <- get languages id; short_word T c known letter
    end.

  Fixpoint check_lemmas (all : list lemma) (n : positive) (proved : Dense.table clause) :=
    match all with
    | [] => Passed proved
    | l :: rest =>
        if lemma_follows proved (lemma_clause l) (lemma_rule l)
        then check_lemmas rest (Pos.succ n) (Dense.put proved (lemma_key l) (lemma_clause l))
        else Failed (WrongLemma n)
    end.
End Check.

Definition everywhere_in (Th : theory) : by_literal unit := fold_left (fun all l => put_literal all l tt) (assumed Th) no_literals.

Lemma in_everywhere Th l : Dense.mem (everywhere_in Th) (literal_key l) = true -> In l (assumed Th).
Proof.
  unfold everywhere_in. rewrite <- fold_left_rev_right, in_rev. induction (rev _) as [|k ks IH]; [easy|].
  intros [->%literal_key_inj|]%Dense.mem_put; simpl; auto.
Qed.

Definition has_parts (T : terms) : Dense.table bunch -> Prop := Dense.always (fun t b => exists parts, node_of T t = Some (TAnd parts) /\ b = bunch_of parts).

Lemma parts_noted T lemmas : has_parts T (fold_left (note_parts T) lemmas Dense.blank).
Proof.
  rewrite <- fold_left_rev_right. induction (rev lemmas) as [|l ls IH]; [apply Dense.always_empty|]. cbn [fold_right]. unfold note_parts at 1.
  destruct lemma_rule; auto. destruct node_of as [[]|] eqn:?; auto. destruct (Dense.mem _ t), (skipn 8 parts); auto. apply Dense.always_put; eauto.
Qed.

Definition check_proof T Th languages lemmas : outcome (Dense.table clause) :=
  match check_languages T Th languages 1 Empty with
  | Passed known => check_lemmas T (everywhere_in Th) (fold_left (note_parts T) lemmas Dense.blank) known lemmas 1 Dense.blank
  | Failed why => Failed why
  end.

Definition refutes (Th : theory) (ls : clause) : bool :=
  let wanted := marks (goals Th) in forallb (fun l => marked wanted (neg l)) ls.

Section Sound.
  Context {M T V} {Sound : Interprets M T V} {P Th} (Tr : translates (V := V) P Th) (Model : is_model P M).

  Let all_hold := always (fun _ => is_language (T := T) (V := V)).

  Lemma languages_sound all : forall n proved known, check_languages T Th all n proved = Passed known ->
    all_hold proved -> all_hold known.
  Proof.
    induction all as [|[l by_] all IH]; cbn [check_languages]; intros n proved known H Old; [injection H as <-; auto|].
    destruct language_follows as [[]|] eqn:F; try discriminate. apply (IH _ _ _ H), always_put; auto.
    eapply language_sound; eauto.
  Qed.

  Lemma lemma_sound long known lemmas ls by_ : has_parts T long -> all_hold known -> Dense.always (fun _ => valid V) lemmas ->
    lemma_follows T (everywhere_in Th) long known lemmas ls by_ = true -> valid V ls.
  Proof.
    intros Long Known Proved H. apply valid_intro. intros x y Fails. destruct by_; cbn [lemma_follows] in H.
    - apply existsb_exists in H as (l & Hl%marked_marks & H). apply (Fails _ Hl).
      apply orb_prop in H as [H%in_everywhere|H]; [apply (model_iff _ _ Tr); auto|apply nominal_axiom_sound, H].
    - apply orb_prop in H as [H|H]; [|eapply definition_sound; eauto]. destruct Dense.get eqn:G; [|discriminate].
      apply Long in G as (parts & Node%node_means & ->). apply andb_prop in H as [Whole%Fails (l & Hl%marked_marks & ?%in_bunch_of)%existsb_exists].
      apply Whole. intros All. apply (Fails _ Hl), (proj1 (Node x y) All). auto.
    - eapply propositional_sound; eauto.
    - eapply modal_sound; eauto.
    - eapply induction_sound; eauto.
    - destruct get eqn:G; [|discriminate]. apply Known in G. eapply inclusion_sound; eauto.
    - eapply swapped_sound; eauto.
    - eapply witness_sound; eauto.
    - eapply cover_sound; eauto.
    - eapply join_sound; eauto.
    - eapply equality_sound; eauto.
    - eapply rigid_sound; eauto.
    - eapply pick_sound; eauto.
    - destruct get eqn:G; [|discriminate]. apply Known in G. eapply short_word_sound; eauto.
  Qed.

  Theorem proof_sound languages lemmas proved : check_proof T Th languages lemmas = Passed proved ->
    Dense.always (fun _ => valid V) proved.
  Proof.
    unfold check_proof. destruct check_languages as [known|] eqn:L; [|discriminate].
    apply languages_sound in L; [|apply always_empty].
    generalize (parts_noted T lemmas). generalize (fold_left (note_parts T) lemmas Dense.blank). intros long Long.
    generalize (Dense.always_empty (fun _ => valid V)). generalize (@Dense.blank clause), xH.
    induction lemmas as [|l lemmas IH]; cbn [check_lemmas]; intros old n Old H; [injection H as <-; auto|].
    destruct lemma_follows eqn:F; [|discriminate]. eapply IH, H. eauto using Dense.always_put, lemma_sound.
  Qed.

  Theorem refutes_sound ls x : refutes Th ls = true -> valid V ls -> ~ is_root P M x.
  Proof.
    intros All Valid Root. destruct (Valid x x) as (l & Goal%(forallb_in All)%marked_marks & Holds).
    apply (proj1 (root_iff _ _ Tr x) Root), value_neg in Goal. auto.
  Qed.
End Sound.
