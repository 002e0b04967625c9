(** * Checks that a listed or folded model is a model of the problem *)

From Cpdl Require Import Basics Map Literals Automata Terms Guarded Translate Words Lemmas.
From Cpdl Require Import Regions Graph Unfolding Neighbours Relations Evaluate.

Record model := {
  model_shape : shape;
  (** Where each proposition holds, and the site of each nominal. One with no site is at the root. *)
  facts : trie region;
  homes : trie positive;
  (** A hint: the tasks that show these claims, by a thorough search or a quick one. *)
  planner : guide -> graph -> (atom -> region) -> bool -> list (literal * region) -> list task
}.

Definition site_named (m : model) (o : name) : positive :=
  match get (homes m) o with Some w => w | None => root (model_shape m) end.

Definition extent_in (m : model) (G : graph) (a : atom) : region :=
  match a with
  | Proposition p => match get (facts m) p with Some R => R | None => Nowhere end
  | Nominal o => region_of [site_named m o]
  end.

(** What is left of a model once it is checked. *)
Record evidence := { graph_shown : graph; extent_shown : atom -> region }.

Fixpoint check_closure (Rs : relations) (all : both_machines) (bs : list (both_ways * name)) : outcome unit :=
  match bs with
  | [] => Passed tt
  | b :: bs =>
      match is_closed_under Rs all b with
      | Some true => check_closure Rs all bs
      | Some false => Failed WrongInclusion
      | None => Failed TooLarge
      end
  end.

Section Check.
  Variables (T : terms) (Th : theory) (Rs : relations).

  Definition check_model (guides : guide) (m : model) : outcome evidence :=
    let F := model_shape m in
    match checked_graph F with
    | None => Failed WrongShape
    | Some G =>
        let extent := extent_in m G in
        let try thorough claims := unmet T guides G extent thorough (planner m guides G extent thorough claims) claims in
        let at_root := region_of [root F] in
        let claims := map (fun l => (l, at_root)) (goals Th) ++ map (fun l => (l, Everywhere)) (assumed Th) in
        if negb (forallb (is_single_site F) (values (homes m) []) && uses_all Rs G) then Failed WrongShape
        else if negb (if generated Rs then forallb (has_edges_for Rs G) (bounds Th) else true) then Failed WrongInclusion
        else match (do open <- try false claims; try true open) with
             | Some [] => Passed {| graph_shown := G; extent_shown := extent |}
             | _ => Failed WrongFormula
             end
    end.

  Fixpoint check_each (guides : guide) (ms : list model) : outcome (list evidence) :=
    match ms with
    | [] => Passed []
    | m :: ms =>
        match check_model guides m with
        | Passed e => match check_each guides ms with Passed es => Passed (e :: es) | failed => failed end
        | Failed why => Failed why
        end
    end.

  Definition check_models (ms : list model) : outcome (list evidence) :=
    if negb (are_plain Rs && forallb (is_world T) (assumed Th)) then Failed WrongRelations else
    match (if generated Rs then Passed tt else check_closure Rs (machines_of Rs) (bounds Th)) with
    | Passed _ => check_each (guide_of T Rs) ms
    | Failed why => Failed why
    end.
End Check.

(** The graph unfolds to a model of [P] that has a root, and whose atoms hold where the evidence says. *)
Definition shows (P : problem) (e : evidence) : Prop :=
  inhabited (unfolding (graph_shown e)) /\
  exists M, is_model P M /\ (exists x, is_root P M x) /\
    forall w, is_site (graph_shown e) w -> exists x, forall a, has M a x <-> member (extent_shown e a) w = true.

Section Sound.
  Variables (P : problem) (T : terms) (Th : theory) (Rs : relations).
  Hypothesis Meaning : forall M, exists V, Interprets M T V /\ translates (V := V) P Th.

  Lemma closure_sound all bs b : check_closure Rs all bs = Passed tt -> In b bs -> is_closed_under Rs all b = Some true.
  Proof.
    induction bs as [|c bs IH]; cbn [check_closure In]; [intros _ []|].
    destruct (is_closed_under Rs all c) as [[]|] eqn:First; try discriminate. intros Rest [<-|Later]; [exact First|exact (IH Rest Later)].
  Qed.

  Lemma model_sound m e : are_plain Rs = true -> forallb (is_world T) (assumed Th) = true ->
    (if generated Rs then Passed tt else check_closure Rs (machines_of Rs) (bounds Th)) = Passed tt ->
    check_model T Th Rs (guide_of T Rs) m = Passed e -> shows P e.
  Proof.
    intros Plain Worldly Closed. unfold check_model. destruct checked_graph as [G|] eqn:Graph; [|discriminate].
    destruct (graph_unfolds _ _ Graph) as [U]. apply single_sites in Graph as [Root Single].
    destruct (_ && _) eqn:H; [apply andb_prop in H as [Homes Uses]|discriminate].
    destruct (if generated Rs then forallb _ _ else _) eqn:Edges; [|discriminate]. cbn [negb].
    destruct unmet as [open|] eqn:Quick; [|discriminate]. destruct (unmet _ _ _ _ true) as [[]|] eqn:Full; try discriminate.
    intros [= <-]. split; [auto|]. cbn [graph_shown extent_shown].
    set (extent := extent_in m G) in *. set (naming o := only_copy (site_named m o)).
    assert (Only : forall w x, is_single_site (model_shape m) w = true ->
      x = only_copy w <-> member (region_of [w]) (site_of x) = true).
    { intros w x [? ?]%Single. rewrite <- single_copy by auto. split; [intros; apply region_of_covers; left; auto|].
      intros [|[]]%region_of_only; auto using site_of_is_site. intros ? [<-|[]]. auto. }
    assert (Extent : forall a (x : copies), has (unfolded Rs extent naming) a x <-> member (extent a) (site_of x) = true).
    { intros [p|o] x; [reflexivity|]. apply Only. unfold site_named. destruct get eqn:?; auto.
      apply (forallb_in Homes), in_values. eauto. }
    exists (unfolded Rs extent naming). destruct (Meaning (unfolded Rs extent naming)) as (V & Sound & Tr).
    pose proof (fun l R x => unmet_sound Rs extent Plain Uses naming Extent _ _ _ _ l R x Quick) as First.
    pose proof (fun l R x => unmet_sound Rs extent Plain Uses naming Extent _ _ _ _ l R x Full) as Second.
    setoid_rewrite in_app_iff in First. setoid_rewrite in_map_iff in First. split; [|split].
    - apply (model_iff _ _ Tr). split.
      + intros l x y Hl. apply (is_world_sound _ (forallb_in Worldly Hl)).
        destruct (First l Everywhere x) as [Open|]; eauto. destruct (Second l Everywhere x); easy.
      + intros b Hb x y Path. assert (Obeys : obeys Rs b).
        { destruct (generated Rs) eqn:E; [apply has_edges_sound, (forallb_in Edges Hb); auto|].
          eapply closed_under_sound, closure_sound; eauto. }
        apply (guarded_exact V truth_here), runs_related in Path; [|apply (bounds_span _ _ Tr _ Hb)].
        apply Obeys. revert Path. apply path_mono; easy.
    - exists (only_copy (root (model_shape m))). apply (root_iff _ _ Tr). intros l Hl.
      assert (Hx := proj1 (Only _ _ Root) eq_refl). edestruct (First l) as [Open|]; [left; eauto|exact Hx| |auto].
      destruct (Second _ _ _ Open Hx); easy.
    - intros w [x <-]%has_copy. exists x. intros a. apply Extent.
  Qed.

  Theorem models_sound ms es : check_models T Th Rs ms = Passed es -> Forall (shows P) es.
  Proof.
    unfold check_models. destruct (_ && _) eqn:H; [apply andb_prop in H as []|discriminate].
    destruct (if generated Rs then _ else _) as [[]|] eqn:Closed; [|discriminate]. cbn [negb]. revert es.
    induction ms as [|m ms IH]; cbn [check_each]; [intros ? [= <-]; auto|].
    destruct check_model eqn:E; [|discriminate]. destruct check_each; [|discriminate]. intros ? [= <-]. eauto using model_sound.
  Qed.
End Sound.
