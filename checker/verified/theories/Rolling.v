(** * Rolling a graph of facts up into one formula, along a plan

    It serves rules, whose formulas are the problem's, and anonymous individuals, whose formulas are concepts. *)

From Cpdl Require Import Basics Map.

(** What to say at a vertex. Each number is the position of a fact. *)
Inductive roll_plan :=
| Rolled
| SayFact (i : nat) (rest : roll_plan)
| SayReference (i : nat) (is_backward : bool) (rest : roll_plan)
| GoAlong (i : nat) (is_backward : bool) (there : name) (beyond rest : roll_plan)
| GoAnywhere (there : name) (beyond rest : roll_plan).

Fixpoint visited (p : roll_plan) : list name :=
  match p with
  | Rolled => []
  | SayFact _ rest | SayReference _ _ rest => visited rest
  | GoAlong _ _ v beyond rest | GoAnywhere v beyond rest => v :: visited beyond ++ visited rest
  end.

Fixpoint covered (p : roll_plan) : list nat :=
  match p with
  | Rolled => []
  | SayFact i rest | SayReference i _ rest => i :: covered rest
  | GoAlong i _ _ beyond rest => i :: covered beyond ++ covered rest
  | GoAnywhere _ beyond rest => covered beyond ++ covered rest
  end.

(** A link without a symbol is an equation. *)
Inductive graph_fact (F : Type) := HoldsAt (v : name) (f : F) | Links (sign : bool) (s : option symbol) (u v : name).
Arguments HoldsAt {F}.
Arguments Links {F}.

Definition signed (sign : bool) (P : Prop) : Prop := if sign then P else ~ P.

Definition within_list (xs ys : list name) : bool := let all := set_of (fun n => n) ys in forallb (mem all) xs.

Lemma mem_names xs n : mem (set_of (fun n => n) xs) n = true <-> In n xs.
Proof. apply (mem_set_of_inj (fun n => n)). auto. Qed.

Lemma within_list_incl xs ys : within_list xs ys = true -> incl xs ys.
Proof. intros H x ?. apply mem_names, (forallb_in H). auto. Qed.

Definition all_differ (xs : list name) : bool := if distinct xs Empty then true else false.

Lemma all_differ_nodup xs : all_differ xs = true -> NoDup xs.
Proof. unfold all_differ. intros. succeed. eapply distinct_spec; eauto. Qed.

Record connectives (F : Type) := {
  conjunction : list F -> F; negation : F -> F; along : symbol -> F -> F; name_of : name -> F; anywhere : F -> F
}.
Arguments conjunction {F}. Arguments negation {F}. Arguments along {F}. Arguments name_of {F}. Arguments anywhere {F}.

Record fact_graph (F : Type) := {
  vertices : list name;
  graph_facts : list (graph_fact F);
  (** The name of a vertex that has one, and what is known of any other. *)
  pin : name -> option name;
  unpinned : name -> F;
  can_jump : name -> bool
}.
Arguments vertices {F}. Arguments graph_facts {F}. Arguments pin {F}. Arguments unpinned {F}. Arguments can_jump {F}.

Section Roll.
  Context {F : Type} (K : connectives F) (G : fact_graph F).

  Definition identity_of (v : name) : F := match pin G v with Some a => name_of K a | None => unpinned G v end.

  Definition oriented (i : nat) (is_backward : bool) : option (bool * option symbol * name * name) :=
    match nth_error (graph_facts G) i with
    | Some (Links sign s u v) => Some (if is_backward then (sign, option_map flip s, v, u) else (sign, s, u, v))
    | _ => None
    end.

  Fixpoint roll (here : name) (p : roll_plan) : option (list F) :=
    match p with
    | Rolled => Some []
    | SayFact i rest =>
        match nth_error (graph_facts G) i with
        | Some (HoldsAt v f) => require Pos.eqb v here; do fs <- roll here rest; Some (f :: fs)
        | _ => None
        end
    | SayReference i is_backward rest =>
        do (sign, s, u, v) <- oriented i is_backward; require Pos.eqb u here && existsb (Pos.eqb v) (vertices G);
        do a <- pin G v; do fs <- roll here rest;
        let f := match s with Some s => along K s (name_of K a) | None => name_of K a end in
        Some ((if sign then f else negation K f) :: fs)
    | GoAlong i is_backward there beyond rest =>
        do (sign, s, u, v) <- oriented i is_backward; do s <- s; require sign && Pos.eqb u here && Pos.eqb v there;
        do gs <- roll there beyond; do fs <- roll here rest; Some (along K s (conjunction K (identity_of there :: gs)) :: fs)
    | GoAnywhere there beyond rest =>
        require can_jump G here && can_jump G there;
        do gs <- roll there beyond; do fs <- roll here rest; Some (anywhere K (conjunction K (identity_of there :: gs)) :: fs)
    end.

  (** The formula for a match at the root. Its two halves are a rule's condition and its violation. *)
  Definition rolled_up (root : name) (first second : roll_plan) : option F :=
    let seen := root :: visited first ++ visited second in
    let said := covered first ++ covered second in
    require all_differ seen && within_list seen (vertices G) && within_list (vertices G) seen
      && forallb (fun i => existsb (Nat.eqb i) said) (seq 0 (length (graph_facts G)));
    do fs <- roll root first; do gs <- roll root second;
    Some (conjunction K [conjunction K (identity_of root :: fs); conjunction K gs]).

  Context {W : Type} (sat : F -> W -> Prop) (step : symbol -> W -> W -> Prop) (place : name -> W).

  Record lawful : Prop := {
    sat_conjunction : forall fs x, sat (conjunction K fs) x <-> Forall (fun f => sat f x) fs;
    sat_negation : forall f x, sat (negation K f) x <-> ~ sat f x;
    sat_along : forall s f x, sat (along K s f) x <-> exists y, step s x y /\ sat f y;
    sat_name : forall a x, sat (name_of K a) x <-> x = place a;
    sat_anywhere : forall f x, sat (anywhere K f) x -> exists y, sat f y;
    step_flip : forall s x y, step (flip s) x y <-> step s y x
  }.

  Hypothesis Laws : lawful.

  Definition linked (s : option symbol) (x y : W) : Prop := match s with Some s => step s x y | None => x = y end.

  Definition fact_holds (env : name -> W) (f : graph_fact F) : Prop :=
    match f with HoldsAt v f => sat f (env v) | Links sign s u v => signed sign (linked s (env u) (env v)) end.

  Definition is_match (env : name -> W) : Prop :=
    (forall v, In v (vertices G) -> sat (identity_of v) (env v)) /\ forall f, In f (graph_facts G) -> fact_holds env f.

  Lemma oriented_means i back sign s u v : oriented i back = Some (sign, s, u, v) ->
    exists f, nth_error (graph_facts G) i = Some f /\ forall env, fact_holds env f <-> signed sign (linked s (env u) (env v)).
  Proof.
    unfold oriented. destruct nth_error as [[|sign' s' u' v']|]; try discriminate. intros E. eexists. split; [reflexivity|].
    destruct back; injection E as <- <- <- <-; [|reflexivity]. intros env.
    destruct sign', s'; simpl; rewrite ?(step_flip Laws); intuition.
  Qed.

  Lemma reference_means (sign : bool) s a x :
    let f := match s with Some s => along K s (name_of K a) | None => name_of K a end in
    sat (if sign then f else negation K f) x <-> signed sign (linked s x (place a)).
  Proof.
    intros f. assert (E : sat f x <-> linked s x (place a)).
    { subst f. destruct s; simpl; [|apply Laws]. rewrite (sat_along Laws). setoid_rewrite (sat_name Laws).
      split; [intros (? & ? & <-)|]; eauto. }
    destruct sign; simpl; rewrite ?(sat_negation Laws), E; reflexivity.
  Qed.

  Lemma pinned v a x : pin G v = Some a -> sat (identity_of v) x -> x = place a.
  Proof. unfold identity_of. intros ->. apply Laws. Qed.

  Ltac opened := succeed; repeat match goal with
    | H : Pos.eqb _ _ = true |- _ => apply Pos.eqb_eq in H; subst
    | H : existsb (Pos.eqb _) _ = true |- _ => apply (existsb_detects _ _ _ pos_detects) in H
    | H : oriented _ _ = Some _ |- _ => apply oriented_means in H as (? & ? & ?)
    end.

  Lemma roll_of_match env : is_match env ->
    (forall u v f, In u (vertices G) -> In v (vertices G) -> can_jump G u = true -> can_jump G v = true -> sat f (env v) -> sat (anywhere K f) (env u)) ->
    forall p here fs, roll here p = Some fs -> incl (here :: visited p) (vertices G) -> Forall (fun f => sat f (env here)) fs.
  Proof.
    intros [Who Facts] Jump. assert (Fact : forall i f, nth_error (graph_facts G) i = Some f -> fact_holds env f) by eauto using nth_error_In.
    induction p as [|i rest IH|i back rest IH|i back there beyond IHb rest IH|there beyond IHb rest IH]; simpl; intros here fs H Seen; opened;
      constructor; try (eapply IH; eauto; intros ? ?; apply Seen; simpl in *; rewrite ?in_app_iff; tauto).
    - eapply (Fact _ (HoldsAt _ _)); eauto.
    - apply reference_means. erewrite <- pinned by eauto. match goal with E : forall env, _ <-> _ |- _ => apply E end. eauto.
    - apply Laws. exists (env there). split; [match goal with E : forall env, _ <-> _ |- _ => apply E end; eauto|].
      apply Laws. constructor; [apply Who, Seen; simpl; auto|]. apply IHb; auto. intros ? ?. apply Seen. simpl in *. rewrite in_app_iff. tauto.
    - apply (Jump _ there); auto; try (apply Seen; simpl; tauto).
      apply Laws. constructor; [apply Who, Seen; simpl; auto|]. apply IHb; auto. intros ? ?. apply Seen. simpl in *. rewrite in_app_iff. tauto.
  Qed.

  Definition binds (env : name -> W) (b : name * W) := env (fst b) = snd b.

  (** The places of the vertices that a plan visits, which make its facts true. *)
  Definition places (here : name) (x : W) (seen : list name) (said : list nat) : Prop :=
    exists bs, map fst bs = seen /\ Forall (fun b => sat (identity_of (fst b)) (snd b)) bs /\
      forall env, env here = x -> Forall (binds env) bs -> (forall v, In v (vertices G) -> sat (identity_of v) (env v)) ->
        Forall (fun i => forall f, nth_error (graph_facts G) i = Some f -> fact_holds env f) said.

  Lemma places_of_roll : forall p here x fs, roll here p = Some fs -> Forall (fun f => sat f x) fs -> places here x (visited p) (covered p).
  Proof.
    induction p as [|i rest IH|i back rest IH|i back there beyond IHb rest IH|there beyond IHb rest IH]; simpl; intros here x fs H All;
      [exists []; auto|..]; opened; apply Forall_cons_iff in All as [First All]; edestruct IH as (bs & <- & Known & Then); eauto.
    - exists bs. repeat split; auto. intros env <- ? ?. constructor; auto. intros g E. assert (g = HoldsAt here f) as -> by congruence. auto.
    - exists bs. repeat split; auto. intros env <- ? ?. constructor; auto. intros g E. apply reference_means in First.
      erewrite <- pinned in First by eauto. match goal with E : forall env, _ <-> _ |- _ => apply E in First end. congruence.
    - apply Laws in First as (y & Step & [? ?]%(sat_conjunction Laws)%Forall_cons_iff). edestruct IHb as (cs & <- & ? & ?); eauto.
      exists ((there, y) :: cs ++ bs). simpl. rewrite map_app. repeat split; [constructor; [|apply Forall_app]; auto|].
      intros env <- [Is [? ?]%Forall_app]%Forall_cons_iff ?. constructor; [|apply Forall_app; auto]. unfold binds in Is. simpl in Is. subst y.
      intros g E. match goal with E : forall env, _ <-> _ |- _ => apply E in Step end. congruence.
    - apply (sat_anywhere Laws) in First as (y & [? ?]%(sat_conjunction Laws)%Forall_cons_iff). edestruct IHb as (cs & <- & ? & ?); eauto.
      exists ((there, y) :: cs ++ bs). simpl. rewrite map_app. repeat split; [constructor; [|apply Forall_app]; auto|].
      intros env <- [Is [? ?]%Forall_app]%Forall_cons_iff ?. apply Forall_app; auto.
  Qed.

  Lemma some_binding (x : W) bs : NoDup (map fst bs) -> exists env, Forall (binds env) bs.
  Proof.
    induction bs as [|[v y] bs IH]; simpl; [exists (fun _ => x); auto|]. intros [New [env All]%IH]%NoDup_cons_iff.
    exists (fun u => if Pos.eqb u v then y else env u). unfold binds in *. constructor; simpl; [rewrite Pos.eqb_refl; auto|].
    rewrite Forall_forall in *. intros b Hb. destruct (Pos.eqb_spec (fst b) v) as [<-|]; auto. destruct New. auto using in_map.
  Qed.

  Theorem match_of_rolled root first second f x : rolled_up root first second = Some f -> sat f x ->
    exists env, is_match env /\ env root = x.
  Proof.
    unfold rolled_up. destruct andb eqn:Checks; [|discriminate]. rewrite !andb_true_iff in Checks.
    destruct Checks as [[[Once%all_differ_nodup _] Seen%within_list_incl] Said].
    destruct (roll root first) eqn:First; [|discriminate]. destruct (roll root second) eqn:Second; [|discriminate]. intros [= <-].
    rewrite (sat_conjunction Laws), !Forall_cons_iff, !(sat_conjunction Laws), Forall_cons_iff. intros ([Root A] & B & _).
    destruct (places_of_roll _ _ _ _ First A) as (bs & Bs & ? & ThenB), (places_of_roll _ _ _ _ Second B) as (cs & Cs & ? & ThenC).
    rewrite <- Bs, <- Cs, <- map_app in *. destruct (some_binding x ((root, x) :: bs ++ cs) Once) as [env Bound].
    assert (Who : forall v, In v (vertices G) -> sat (identity_of v) (env v)).
    { intros v Hv%Seen. apply (in_map_iff fst ((root, x) :: _)) in Hv as (b & <- & Hb). rewrite (proj1 (Forall_forall _ _) Bound _ Hb).
      revert b Hb. apply Forall_forall. constructor; [|apply Forall_app]; auto. }
    apply Forall_cons_iff in Bound as [Is [? ?]%Forall_app]. exists env. repeat split; auto.
    intros g [i Nth]%In_nth_error. assert (Hi : In i (covered first ++ covered second)).
    { apply (existsb_detects Nat.eqb); [intros ? ?; apply PeanoNat.Nat.eqb_eq|]. apply (forallb_in Said), in_seq.
      split; [lia|]. apply nth_error_Some. congruence. }
    apply in_app_iff in Hi as [Hi|Hi]; eapply Forall_forall in Hi; [|apply ThenB| |apply ThenC]; eauto.
  Qed.

  Theorem rolled_of_match root first second f env : rolled_up root first second = Some f -> is_match env ->
    (forall u v f, In u (vertices G) -> In v (vertices G) -> can_jump G u = true -> can_jump G v = true -> sat f (env v) -> sat (anywhere K f) (env u)) ->
    In root (vertices G) /\ sat f (env root).
  Proof.
    unfold rolled_up. destruct andb eqn:Checks; [|discriminate]. rewrite !andb_true_iff in Checks.
    destruct Checks as [[[_ Seen%within_list_incl] _] _].
    destruct (roll root first) eqn:First; [|discriminate]. destruct (roll root second) eqn:Second; [|discriminate]. intros [= <-] Match Jump.
    assert (In root (vertices G)) by (apply Seen; simpl; auto).
    rewrite (sat_conjunction Laws), !Forall_cons_iff, !(sat_conjunction Laws), Forall_cons_iff. repeat split; auto; [apply Match; auto|..];
      eapply roll_of_match; eauto; intros ? ?; apply Seen; simpl in *; rewrite in_app_iff; tauto.
  Qed.
End Roll.
