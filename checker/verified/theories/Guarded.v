(** * The guarded automaton of a program has exactly the program's paths *)

From Coq Require Import Relation_Operators Operators_Properties.
From Cpdl Require Import Basics Map Literals Automata Terms.
Local Open Scope positive_scope.

(** A program with literals as its tests, and with each converse pushed into its letters. *)
Inductive regex :=
| RLabel (a : label)
| RSequence (r s : regex)
| RChoice (r s : regex)
| RStar (r : regex)
(** The diagram's states are the numbers below [past]. *)
| RDiagram (past : positive) (d : diagram).

Definition within (past : positive) (d : diagram) : bool :=
  forallb (fun '(p, _, q) => (p <? past) && (q <? past)) (arrows d) && forallb (fun q => q <? past) (final d).

(** One state for the runs that have moved in this round of the innermost star, one for the others. *)
Record place := { moved : option positive; still : option positive }.
Definition only_moved q := {| moved := Some q; still := None |}.
Definition only_still q := {| moved := None; still := Some q |}.

Definition arc : Type := positive * (label * positive).

(** The lists of arcs below have the latest first. *)
Definition join (p : option positive) (a : label) (q : option positive) : list arc :=
  match p, q with Some p, Some q => [(p, (a, q))] | _, _ => [] end.

Definition between (F : place) (a : label) (T : place) : list arc :=
  join (still F) a (match a with Try _ => still T | Go _ => moved T end) ++ join (moved F) a (moved T).

Definition copy (d : diagram) (last : positive) (F T : place) : list arc :=
  let initials := set_of id (initial d) in
  let inner q := only_moved (last + q) in
  (if existsb (mem initials) (final d) then between F silent T else [])
  ++ flat_map (fun q => between (inner q) silent T) (rev' (final d))
  ++ flat_map (fun '(p, s, q) => (if mem initials p then between F (Go s) (inner q) else [])
                                 ++ between (inner p) (Go s) (inner q)) (rev' (arrows d)).

Definition around (F T : place) (e r : positive) : list arc :=
  between (only_moved e) silent (only_moved r) ++ between (only_moved e) silent T
  ++ between F silent {| moved := None; still := still T |} ++ between F silent {| moved := Some e; still := Some r |}.

(** Adds the arcs that link [r] from [F] to [T]. [last] is the highest state so far. *)
Fixpoint link (r : regex) (F T : place) (last : positive) (old : list arc) : positive * list arc :=
  match r with
  | RLabel a => (last, between F a T ++ old)
  | RChoice r s => let (last, old) := link r F T last old in link s F T last old
  | RSequence r s =>
      let middle := {| moved := Some (last + 1); still := if still F then Some (last + 2) else None |} in
      let (last, old) := link r F middle (if still F then last + 2 else last + 1) old in
      link s middle T last old
  | RStar r =>
      link r (only_still (last + 2)) (only_moved (last + 1)) (last + 2) (around F T (last + 1) (last + 2) ++ old)
  | RDiagram past d => (Pos.pred (last + past), copy d last F T ++ old)
  end.

Definition is_test (e : arc) : bool := match e with (_, (Try _, _)) => true | _ => false end.

(** The states from 1 to [last], each with its tests and then its steps. *)
Definition assemble (accept : positive) '((last, all) : positive * list arc) : automaton :=
  let (tests, steps) := partition is_test all in
  let leaving := group (steps ++ tests) in
  let every := snd (Pos.iter (fun '(q, qs) => (Pos.succ q, q :: qs)) (1, []) last) in
  fold_left (fun A q => put A q {| accepting := q =? accept; transitions := under leaving q |})
    (accept :: every ++ map fst all) Empty.

Definition guarded (r : regex) : automaton :=
  match r with
  | RStar body => assemble 1 (link body (only_still 1) (only_moved 1) 1 [])
  | _ => assemble 2 (link r (only_moved 1) (only_moved 2) 2 [])
  end.

Lemma assemble_states accept last all q : let s := state_of (assemble accept (last, all)) q in
  (accepting s = true <-> q = accept) /\ forall m, In m (transitions s) <-> In (q, m) all.
Proof.
  unfold assemble. destruct partition as [tests steps] eqn:P.
  set (qs := accept :: _). set (make := fun q => {| accepting := q =? accept; transitions := under (group (steps ++ tests)) q |}).
  assert (G : forall qs A, In q qs /\ get (fold_left (fun A q => put A q (make q)) qs A) q = Some (make q) \/
                          ~ In q qs /\ get (fold_left (fun A q => put A q (make q)) qs A) q = get A q).
  { clear. induction qs as [|p qs IH]; simpl; auto. intros A.
    destruct (IH (put A p (make p))) as [[]|[? ->]]; auto. rewrite get_put.
    destruct (Pos.eqb_spec q p); subst; intuition. }
  unfold state_of. destruct (G qs Empty) as [[_ E]|[Out E]]; unfold make in E; rewrite E; simpl.
  - split; [apply Pos.eqb_eq|]. intros m. rewrite in_group, in_app_iff, (elements_in_partition _ _ P). tauto.
  - unfold qs in Out. simpl in Out. rewrite in_app_iff, in_map_iff in Out.
    split; [intuition congruence|]. intros m. split; [tauto|]. intros. apply Out. right; right. exists (q, m). auto.
Qed.

Fixpoint well_formed (r : regex) : Prop :=
  match r with
  | RLabel _ => True
  | RSequence r s | RChoice r s => well_formed r /\ well_formed s
  | RStar r => well_formed r
  | RDiagram past d => within past d = true
  end.

Section Paths.
  Context {M : structure} (V : interpretation M).

  Fixpoint follows (r : regex) (x y : world M) : Prop :=
    match r with
    | RLabel a => passes (here V) (edge M) a x y
    | RSequence r s => exists z, follows r x z /\ follows s z y
    | RChoice r s => follows r x y \/ follows s x y
    | RStar r => clos_refl_trans _ (follows r) x y
    | RDiagram _ d => leads M (Diagram d) x y
    end.

  Hypothesis Truth : forall x, here V truth x.

  (** Both halves of the proof are about a set of worlds for each state that is closed backwards. *)
  Definition labelling := positive -> world M -> Prop.

  Definition respects (J : labelling) (all : list arc) :=
    forall p a q x y, In (p, (a, q)) all -> passes (here V) (edge M) a x y -> J q y -> J p x.

  Lemma respects_app J a b : respects J (a ++ b) <-> respects J a /\ respects J b.
  Proof. unfold respects. setoid_rewrite in_app_iff. intuition eauto. Qed.

  Lemma respects_nil J : respects J [].
  Proof. intros ? ? ? ? ? []. Qed.

  Lemma respects_each {A} J (f : A -> list arc) xs :
    respects J (flat_map f (rev' xs)) <-> forall x, In x xs -> respects J (f x).
  Proof.
    unfold respects, rev'. rewrite <- rev_alt. setoid_rewrite in_flat_map. setoid_rewrite <- in_rev.
    split; [eauto|]. intros H ? ? ? ? ? (? & ? & ?). eauto.
  Qed.

  Definition carries (J : labelling) (p : option positive) (R : world M -> world M -> Prop) (q : option positive) :=
    forall f t x y, p = Some f -> q = Some t -> R x y -> J t y -> J f x.

  Lemma respects_between J F a T : respects J (between F a T) <->
    carries J (still F) (passes (here V) (edge M) a) (match a with Try _ => still T | Go _ => moved T end) /\
    carries J (moved F) (passes (here V) (edge M) a) (moved T).
  Proof.
    assert (E : forall p q, respects J (join p a q) <-> carries J p (passes (here V) (edge M) a) q).
    { intros p q. split.
      - intros R f t x y -> ->. apply R. simpl. auto.
      - destruct p, q; try (intros; apply respects_nil). intros C ? ? ? ? ? [[= <- <- <-]|[]]. eauto. }
    unfold between. rewrite respects_app, !E. reflexivity.
  Qed.

  Lemma silent_passes x : passes (here V) (edge M) silent x x.
  Proof. split; auto. Qed.
  Hint Resolve silent_passes : core.

  (** ** Every path of the program is one of the automaton *)

  Definition covers (J : labelling) (F T : place) (x y : world M) := forall t, moved T = Some t ->
    (forall f, moved F = Some f -> J t y -> J f x) /\
    ((forall f, still F = Some f -> J t y -> J f x) \/
     x = y /\ forall f t, still F = Some f -> still T = Some t -> J t y -> J f x).

  Lemma between_covers J F a T x y : respects J (between F a T) -> passes (here V) (edge M) a x y -> covers J F T x y.
  Proof.
    intros [S Mv]%respects_between P t Ht. split; [eauto|].
    destruct a; [right; split; [apply P|]|left]; eauto.
  Qed.

  Lemma copy_covers J d last F T x y : respects J (copy d last F T) -> leads M (Diagram d) x y -> covers J F T x y.
  Proof.
    unfold copy. rewrite !respects_app, !respects_each. intros (Stay & Out & Arrows) (p & q & Hp & Hq & Walk).
    apply (mem_set_of_inj id) in Hp; auto. unfold id at 2 in Hp.
    destruct Walk as [p x|p x s q y r z Arrow Edge Walk].
    - rewrite (proj2 (existsb_exists _ _)) in Stay by eauto. eapply between_covers; eauto using silent_passes.
    - intros t Ht. assert (Inner : J t z -> J (last + q) y).
      { clear Arrow Edge. induction Walk as [q y|q y s' q' y' r z Arrow Edge _ IH]; intros.
        - apply Out, respects_between in Hq as [_ C]. eapply C; eauto; reflexivity.
        - apply Arrows, respects_app in Arrow as [_ [_ C]%respects_between]. eapply C; simpl; eauto. }
      apply Arrows, respects_app in Arrow as [First _]. rewrite Hp in First.
      apply respects_between in First as [S Mv]. split; [|left]; intros; [eapply Mv|eapply S]; simpl; eauto.
  Qed.

  Lemma rounds_cover (J : labelling) e r (R : world M -> world M -> Prop) :
    (forall x y, R x y -> covers J (only_still r) (only_moved e) x y) -> (forall x, J r x -> J e x) ->
    forall x y, clos_refl_trans _ R x y -> x = y \/ (J e y -> J r x).
  Proof.
    intros Round Again. induction 1 as [x y Step| |x y z _ [->|] _ [->|]]; auto.
    destruct (Round _ _ Step e eq_refl) as [_ [C|[]]]; auto.
  Qed.

  Lemma link_covers J r : forall F T last old, respects J (snd (link r F T last old)) ->
    respects J old /\ forall x y, follows r x y -> covers J F T x y.
  Proof.
    induction r as [a|r IHr s IHs|r IHr s IHs|r IH|n d]; intros F T last old; cbn [link follows].
    - intros [New ?]%respects_app. split; eauto using between_covers.
    - set (middle := Build_place _ _). specialize (IHr F middle (if still F then last + 2 else last + 1) old).
      destruct (link r). intros [[? First]%IHr Second]%IHs. split; auto. intros x y (z & A & B) t Ht.
      destruct (First _ _ A _ eq_refl) as [M1 S1], (Second _ _ B _ Ht) as [M2 S2]. simpl in *. split; [eauto|].
      destruct S1 as [S1|[-> S1]]; [left; eauto|].
      destruct (still F); [|left; discriminate]. destruct S2 as [S2|[-> S2]]; [left|right]; eauto.
    - specialize (IHr F T last old). destruct (link r). intros [[]%IHr ?]%IHs. split; auto. intros x y []; auto.
    - intros [[Around ?]%respects_app Round]%IH. split; auto. unfold around in Around.
      rewrite !respects_app, !respects_between in Around.
      destruct Around as ([_ Again] & [_ Out] & [Skip _] & InStill & InMoved).
      cbn [moved still only_moved] in *.
      assert (Again' : forall x, J (last + 2) x -> J (last + 1) x) by (intros; eapply Again; eauto).
      intros x y Star t Ht. assert (J t y -> J (last + 1) y) by (intros; eapply Out; eauto).
      destruct (rounds_cover _ _ _ _ Round Again' _ _ Star) as [->|Rounds]; split.
      + intros. eapply InMoved; eauto.
      + right. split; auto. intros. eapply Skip; eauto.
      + intros. eapply InMoved; eauto.
      + left. intros. eapply (InStill _ (last + 2)); eauto.
    - intros [New ?]%respects_app. split; auto. intros. eapply copy_covers; eauto.
  Qed.

  (** ** Every path of the automaton is one of the program *)

  Definition at_place (F : place) (q : positive) := moved F = Some q \/ still F = Some q.
  Definition above (J : labelling) (F : place) (K : world M -> Prop) := forall q x, at_place F q -> K x -> J q x.
  Definition below (J : labelling) (T : place) (K : world M -> Prop) := forall q x, at_place T q -> J q x -> K x.
  Definition before (r : regex) (K : world M -> Prop) (x : world M) := exists y, follows r x y /\ K y.

  Lemma between_respected J F a T (H K : world M -> Prop) : above J F H -> below J T K ->
    (forall x y, passes (here V) (edge M) a x y -> K y -> H x) -> respects J (between F a T).
  Proof.
    unfold above, below, at_place. intros Above Below Imp. apply respects_between.
    split; intros f t x y ? ? ? ?; apply Above; auto; eapply Imp, Below; eauto. destruct a; auto.
  Qed.

  Lemma uniform J F (K : world M -> Prop) : (forall q, at_place F q -> J q = K) -> above J F K /\ below J F K.
  Proof. intros E. split; intros q x H; rewrite (E _ H); auto. Qed.

  Ltac same_at := apply uniform; intros ? [[= <-]|[= <-]].

  Lemma copy_respected J n d last F T K : within n d = true ->
    (forall q, q < n -> J (last + q) = fun x => exists r y, In r (final d) /\ walk M d q x r y /\ K y) ->
    above J F (before (RDiagram n d) K) -> below J T K -> respects J (copy d last F T).
  Proof.
    intros [Arrows Finals]%andb_prop Inner Above Below.
    assert (U : forall q, (q <? n) = true -> let H x := exists r y, In r (final d) /\ walk M d q x r y /\ K y in
      above J (only_moved (last + q)) H /\ below J (only_moved (last + q)) H).
    { intros q ?%Pos.ltb_lt. same_at. auto. }
    unfold copy. rewrite !respects_app, !respects_each. repeat apply conj.
    - destruct existsb eqn:E; [|apply respects_nil].
      apply existsb_exists in E as (q & ? & ?%(mem_set_of_inj id)); auto.
      eapply between_respected; eauto. intros x y [<- _] ?. exists x. split; auto. exists q, q. auto using walk_stay.
    - intros q Hq. eapply between_respected; [apply U, (forallb_in Finals Hq)|eauto|].
      intros x y [<- _] ?. eauto using walk_stay.
    - intros [[p s] q] Arrow. destruct (andb_prop _ _ (forallb_in Arrows Arrow)) as [Hp Hq].
      apply respects_app. split.
      + destruct mem eqn:E; [|apply respects_nil]. apply (mem_set_of_inj id) in E; auto.
        eapply between_respected; [eauto|apply U, Hq|]. intros x y ? (r & z & ? & ? & ?).
        exists z. split; auto. exists p, r. eauto using walk_step.
      + eapply between_respected; [apply U, Hp|apply U, Hq|]. intros x y ? (r & z & ? & ? & ?).
        exists r, z. eauto using walk_step.
  Qed.

  (** [L] labels the new states with the worlds from which the rest of [r] leads to [K]. *)
  Lemma link_respected r : well_formed r -> forall F T last old K,
    last <= fst (link r F T last old) /\ exists L : labelling, forall J,
      (forall q, last < q <= fst (link r F T last old) -> J q = L q) ->
      above J F (before r K) -> below J T K -> respects J old -> respects J (snd (link r F T last old)).
  Proof.
    induction r as [a|r IHr s IHs|r IHr s IHs|r IH|n d]; intros WF F T last old K; cbn [link].
    - split; [simpl; lia|]. exists (fun _ => K). intros. apply respects_app. split; auto.
      eapply between_respected; eauto. intros x y. exists y. auto.
    - set (middle := Build_place _ _). set (used := if still F then last + 2 else last + 1).
      assert (Used : last < used /\ forall q, at_place middle q -> last < q <= used).
      { unfold at_place, middle, used. destruct (still F); (split; [|intros ? [[= <-]|[= <-]]]); lia. }
      destruct Used as [? Used], (IHr (proj1 WF) F middle used old (before s K)) as (? & L1 & First).
      destruct (link r) as [mid arcs], (IHs (proj2 WF) middle T mid arcs K) as (? & L2 & Second). simpl in *.
      split; [lia|]. exists (fun q => if q <=? used then before s K else if q <=? mid then L1 q else L2 q).
      intros J E Above Below Old. destruct (uniform J middle (before s K)).
      { intros q ?%Used. rewrite E by lia. destruct (Pos.leb_spec q used); [auto|lia]. }
      apply Second, First; auto.
      1, 2: intros q ?; rewrite E by lia; destruct (Pos.leb_spec q used), (Pos.leb_spec q mid); auto; lia.
      intros q x ? (z & ? & y & ? & ?). apply Above; auto. exists y. simpl. eauto.
    - destruct (IHr (proj1 WF) F T last old K) as (? & L1 & First).
      destruct (link r) as [mid arcs], (IHs (proj2 WF) F T mid arcs K) as (? & L2 & Second). simpl in *.
      split; [lia|]. exists (fun q => if q <=? mid then L1 q else L2 q). intros J E Above Below Old.
      apply Second; [| |auto|apply First; auto].
      1, 3: intros q ?; rewrite E by lia; destruct (Pos.leb_spec q mid); auto; lia.
      all: intros q x ? (y & ? & ?); apply Above; auto; exists y; simpl; auto.
    - set (H := before (RStar r) K).
      destruct (IH WF (only_still (last + 2)) (only_moved (last + 1)) (last + 2)
                  (around F T (last + 1) (last + 2) ++ old) H) as (? & L & Body).
      split; [lia|]. exists (fun q => if q <=? last + 2 then H else L q). intros J E Above Below Old.
      assert (J (last + 1) = H /\ J (last + 2) = H) as [].
      { rewrite !E by lia. rewrite !(proj2 (Pos.leb_le _ _)) by lia. auto. }
      assert (Stay : forall x y, passes (here V) (edge M) silent x y -> H y -> H x) by (intros ? ? [<- _]; auto).
      assert (Leave : forall x y, passes (here V) (edge M) silent x y -> K y -> H x).
      { intros x ? [<- _]. exists x. split; auto. apply rt_refl. }
      apply Body.
      + intros q ?. rewrite E by lia. destruct (Pos.leb_spec q (last + 2)); auto; lia.
      + intros q x [[=]|[= <-]] (z & ? & y & ? & ?). replace (J (last + 2)) with H.
        exists y. split; auto. eapply rt_trans; [apply rt_step|]; eauto.
      + same_at; auto.
      + unfold around. rewrite !respects_app. repeat apply conj; auto.
        * apply (between_respected _ _ _ _ H H); auto; same_at; auto.
        * apply (between_respected _ _ _ _ H K); auto; same_at; auto.
        * apply (between_respected _ _ _ _ H K); auto. intros q x [[=]|?]. apply Below. right. auto.
        * apply (between_respected _ _ _ _ H H); auto; same_at; auto.
    - split; [simpl; lia|]. exists (fun q x => exists r y, In r (final d) /\ walk M d (q - last) x r y /\ K y).
      intros J E ? ? ?. apply respects_app. split; auto. eapply copy_respected; eauto.
      intros q ?. rewrite E by (simpl; lia). replace (last + q - last) with q by lia. reflexivity.
  Qed.

  (** ** Together *)

  Lemma assemble_least accept built y : let J q x := runs V (assemble accept built) q x y in
    (J accept y /\ respects J (snd built)) /\
    forall J' : labelling, J' accept y -> respects J' (snd built) -> forall q x, J q x -> J' q x.
  Proof.
    destruct built as [last all]. assert (S := assemble_states accept last all). repeat apply conj.
    - constructor. apply S. auto.
    - intros p a q x z Arc. apply run_move, S, Arc.
    - intros J' End R q x Run. induction Run as [q x A|q a r x z y A]; apply S in A; subst; eauto.
  Qed.

  Lemma general_exact r x y : well_formed r ->
    runs V (assemble 2 (link r (only_moved 1) (only_moved 2) 2 [])) 1 x y <-> follows r x y.
  Proof.
    intros WF. destruct (assemble_least 2 (link r (only_moved 1) (only_moved 2) 2 []) y) as [[End R] Least]. split.
    - destruct (link_respected r WF (only_moved 1) (only_moved 2) 2 [] (eq y)) as (_ & L & Respected).
      intros Run. apply (Least (fun q => match q with 1 => before r (eq y) | 2 => eq y | _ => L q end)) in Run; auto.
      + destruct Run as (? & ? & <-). auto.
      + apply Respected; [|same_at; auto..|apply respects_nil]. intros [|[]|] ?; auto; lia.
    - intros Path. apply link_covers in R as [_ C]. apply (proj1 (C _ _ Path 2 eq_refl)); auto.
  Qed.

  Theorem guarded_exact r x y : well_formed r -> runs V (guarded r) 1 x y <-> follows r x y.
  Proof.
    destruct r; try apply general_exact. intros WF. unfold guarded.
    destruct (assemble_least 1 (link r (only_still 1) (only_moved 1) 1 []) y) as [[End R] Least]. split.
    - set (H := fun x => follows (RStar r) x y).
      destruct (link_respected r WF (only_still 1) (only_moved 1) 1 [] H) as (_ & L & Respected).
      apply (Least (fun q => match q with 1 => H | _ => L q end)); [apply rt_refl|].
      apply Respected; [| |same_at; auto|apply respects_nil].
      + intros [] ?; auto; lia.
      + intros q w [[=]|[= <-]] (z & ? & ?). eapply rt_trans; [apply rt_step|]; eauto.
    - intros Path. apply link_covers in R as [_ C].
      destruct (rounds_cover _ _ _ _ C (fun _ H => H) _ _ Path) as [->|]; auto.
  Qed.
End Paths.
