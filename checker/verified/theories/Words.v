(** * Inclusion of automata, and substitution of automata for letters *)

From Cpdl Require Import Basics Map Explore Literals Automata.

(** Has the one path that passes [a]. *)
Definition single (a : label) : machine positive :=
  {| starts := [xH]; accepts q := negb (Pos.eqb q 1); moves q := if Pos.eqb q 1 then [(a, 2%positive)] else [] |}.

(** Drops repeats, and gives equal sets the same order. *)
Definition as_set {A} (H : hashable A) (xs : list A) : list A :=
  match xs with
  | _ :: _ :: _ => match explore H (fun _ => []) unlimited xs with Some all => all | None => xs end
  | _ => xs
  end.

Lemma in_as_set {A} (H : hashable A) xs x : In x (as_set H xs) <-> In x xs.
Proof.
  unfold as_set. destruct explore eqn:E; destruct xs as [|? []]; try reflexivity.
  rewrite (explore_exact _ _ _ _ _ E). split; [intros [|? ? _ []]; auto|apply reachable_start].
Qed.

Section Included.
  Context {A B} (HA : hashable A) (HB : hashable B) (in_use : symbol -> bool) (small : machine A) (large : machine B).

  Definition targets (a : label) (ms : list (label * B)) : list B :=
    choose (fun m => if label_eqb (fst m) a then Some (snd m) else None) ms.

  Definition closure (qs : list B) : list B :=
    match explore HB (fun q => targets silent (moves large q)) unlimited qs with Some all => all | None => [] end.

  Definition by_letter (qs : list B) : trie (list B) :=
    group (choose (fun m => match m with (Go s, q) => Some (symbol_key s, q) | _ => None end)
                  (flat_map (moves large) qs)).

  Definition by_first : hashable (A * list B) := {| hash e := hash HA (fst e); equal_eq := equal_eq _ (pairs HA (lists HB)) |}.

  (** Follows [small] with the set of states that [large] can be in just after a letter. Many letters lead
      to the same, so those are merged before anything is sorted. *)
  Definition together '((p, qs) : A * list B) : list (A * list B) :=
    let possible := by_letter (closure qs) in let all := moves small p in
    choose (fun '(a, p') => match a with Try _ => Some (p', qs) | Go _ => None end) all ++
    map (fun '(p', qs) => (p', as_set HB qs))
        (as_set by_first (choose (fun '(a, p') => match a with Go s => require in_use s; Some (p', under possible (symbol_key s)) | Try _ => None end) all)).

  (** Is every word of [small] over the letters in use a word of [large]? Gives up after 2^20 sets. *)
  Definition included : option bool :=
    do all <- explore (pairs HA (lists HB)) together 20 (map (fun p => (p, starts large)) (starts small));
    Some (forallb (fun '(p, qs) => negb (accepts small p) || existsb (accepts large) (closure qs)) all).

  Context {W : Type} (holding : literal -> W -> Prop) (joins : symbol -> W -> W -> Prop).
  Hypotheses (Truth : forall x, holding truth x) (Used : forall s x y, joins s x y -> in_use s = true).

  Lemma in_targets a ms q : In q (targets a ms) -> In (a, q) ms.
  Proof. intros ([] & ? & E)%in_choose. succeed. apply label_detects in Heqb0. subst. auto. Qed.

  Lemma closure_run qs q x y : In q (closure qs) -> run holding joins large q x y ->
    exists p, In p qs /\ run holding joins large p x y.
  Proof.
    unfold closure. destruct explore eqn:E; [|intros []]. rewrite (explore_exact _ _ _ _ _ E).
    induction 1 as [|p q _ IH Move%in_targets]; eauto. intros. apply IH. eapply run_move; eauto. split; auto.
  Qed.

  Lemma in_by_letter qs s q : In q (under (by_letter qs) (symbol_key s)) ->
    exists p, In p qs /\ In (Go s, q) (moves large p).
  Proof.
    intros ([[] ?] & Move%in_flat_map & E)%in_group%in_choose; [discriminate|].
    injection E as ->%symbol_key_inj ->. auto.
  Qed.

  Theorem included_sound x y : included = Some true -> path holding joins small x y -> path holding joins large x y.
  Proof.
    unfold included. destruct explore as [all|] eqn:E; [|discriminate]. intros [= Accept] (p & Start & Run).
    assert (Reach := explore_exact _ _ _ _ _ E). clear E.
    enough (Follow : forall qs, In (p, qs) all -> exists q, In q qs /\ run holding joins large q x y).
    { apply Follow, Reach, reachable_start, in_map_iff. eauto. }
    clear Start. induction Run as [p x End|p a r x y z Move Pass _ IH]; intros qs Seen.
    - apply (forallb_in Accept) in Seen. cbn beta iota in Seen. rewrite End in Seen.
      apply existsb_exists in Seen as (q & ? & ?). eauto using closure_run, run_end.
    - assert (Next : forall next, In next (together (p, qs)) -> In next all).
      { intros. eapply Reach, reachable_next; eauto. apply Reach, Seen. }
      unfold together in Next. destruct a as [l|s].
      + destruct Pass as [-> _]. apply IH, Next, in_or_app. left. apply in_choose. exists (Try l, r). auto.
      + destruct (IH (as_set HB (under (by_letter (closure qs)) (symbol_key s)))) as (q & Hq & Rest).
        { apply Next, in_or_app. right. apply in_map_iff. exists (r, under (by_letter (closure qs)) (symbol_key s)). split; auto.
          apply in_as_set, in_choose. exists (Go s, r). rewrite (Used _ _ _ Pass). auto. }
        apply in_as_set, in_by_letter in Hq as (q' & ? & ?). eauto using closure_run, run_move.
  Qed.
End Included.

(** A state of the outer automaton, or a state [r] of the automaton for [s] on the way to [q]. *)
Definition nested : Type := positive * option (symbol * positive).

Definition nested_states : hashable nested.
Proof.
  refine (pairs positives
    {| hash o := match o with Some (s, r) => concatenate (symbol_key s) r | None => xH end;
       equal a b := match a, b with
                    | Some a, Some b => pair_eqb symbol_eqb Pos.eqb a b | None, None => true | _, _ => false
                    end |}).
  intros [a|] [b|] E; try discriminate; f_equal. revert E.
  apply pair_detects; [intros ? ?; apply symbol_eqb_eq|apply pos_detects].
Defined.

Section Substitute.
  Variables (inner : symbol -> option (machine positive)) (keep_letters : bool) (outer : machine positive).

  Definition enter '((a, q) : label * positive) : list (label * nested) :=
    match a with
    | Go s => match inner s with
              | Some K => (if keep_letters then [(a, (q, None))] else [])
                          ++ map (fun r => (silent, (q, Some (s, r)))) (starts K)
              | None => [(a, (q, None))]
              end
    | Try _ => [(a, (q, None))]
    end.

  (** Puts each letter's automaton in its place, or beside it. *)
  Definition substitute : machine nested :=
    {| starts := map (fun q => (q, None)) (starts outer);
       accepts c := match c with (q, None) => accepts outer q | _ => false end;
       moves c :=
         match c with
         | (p, None) => flat_map enter (moves outer p)
         | (q, Some (s, r)) =>
             match inner s with
             | Some K => (if accepts K r then [(silent, (q, None))] else [])
                         ++ map (fun m => (fst m, (q, Some (s, snd m)))) (moves K r)
             | None => []
             end
         end |}.

  Context {W : Type} (holding : literal -> W -> Prop) (joins : symbol -> W -> W -> Prop).
  Hypothesis Truth : forall x, holding truth x.

  Definition expanded (s : symbol) (x y : W) : Prop :=
    match inner s with
    | Some K => keep_letters = true /\ joins s x y \/ path holding joins K x y
    | None => joins s x y
    end.

  Lemma substitute_sound c x z : run holding joins substitute c x z ->
    match c with
    | (q, None) => run holding expanded outer q x z
    | (q, Some (s, r)) => exists K y, inner s = Some K /\ run holding joins K r x y /\ run holding expanded outer q y z
    end.
  Proof.
    induction 1 as [[q []] x End|[q [[s r]|]] a c x y z Move Pass _ IH]; [discriminate|constructor; auto|..];
      simpl in Move.
    - destruct (inner s) as [K|] eqn:E; [|destruct Move].
      apply in_app_or in Move as [Move|([] & [= <- <-] & ?)%in_map_iff].
      + destruct (accepts K r) eqn:?; [destruct Move as [[= <- <-]|[]]|destruct Move].
        destruct Pass as [<- _]. eauto 6 using run_end.
      + destruct IH as (K' & w & ? & ? & ?). assert (K' = K) as -> by congruence. eauto 6 using run_move.
    - apply in_flat_map in Move as ([[l|s] p] & Move & Enter); simpl in Enter.
      { destruct Enter as [[= <- <-]|[]]. eapply run_move; eauto. }
      destruct (inner s) as [K|] eqn:E.
      2: { destruct Enter as [[= <- <-]|[]]. eapply run_move; eauto. simpl. unfold expanded. rewrite E. auto. }
      apply in_app_or in Enter as [Enter|(r & [= <- <-] & ?)%in_map_iff].
      + assert (keep_letters = true /\ (Go s, (p, None)) = (a, c)) as [? [= <- <-]].
        { destruct keep_letters; simpl in Enter; tauto. }
        eapply run_move; eauto. simpl. unfold expanded. rewrite E. auto.
      + destruct Pass as [<- _], IH as (K' & w & ? & ? & ?). assert (K' = K) as -> by congruence.
        eapply run_move; eauto. simpl. unfold expanded, path. rewrite E. eauto.
  Qed.

  Lemma substitute_complete q x z : run holding expanded outer q x z -> run holding joins substitute (q, None) x z.
  Proof.
    induction 1 as [|p a q x y z Move Pass _ IH]; [constructor; auto|].
    assert (Enter : forall m, In m (enter (a, q)) -> In m (moves substitute (p, None))).
    { intros. apply in_flat_map. eauto. }
    destruct a as [l|s]; simpl enter in Enter; [eapply run_move; [apply Enter; left|..]; eauto|].
    simpl in Pass. unfold expanded in Pass.
    destruct (inner s) as [K|] eqn:E; [|eapply run_move; [apply Enter; left|..]; eauto].
    destruct Pass as [[Keep ?]|(r & ? & Run)].
    { rewrite Keep in Enter. eapply run_move; [apply Enter; left|..]; eauto. }
    apply (run_move _ _ _ _ silent (q, Some (s, r)) x x); [|split; auto|].
    { apply Enter, in_or_app. right. apply in_map_iff. eauto. }
    clear H. induction Run as [r x End|r a r' x w y Inside]; (eapply run_move; [simpl; rewrite E|..]).
    - rewrite End. left. eauto.
    - split; auto.
    - auto.
    - apply in_or_app. right. apply in_map_iff. exists (a, r'). eauto.
    - eauto.
    - auto.
  Qed.

  Theorem substitute_path x y : path holding joins substitute x y <-> path holding expanded outer x y.
  Proof.
    split.
    - intros (c & (q & <- & ?)%in_map_iff & Run%substitute_sound). exists q. auto.
    - intros (q & ? & Run%substitute_complete). exists (q, None). split; auto. apply in_map_iff. eauto.
  Qed.
End Substitute.

Section Facts.
  Context {W : Type} (holding : literal -> W -> Prop) (joins : symbol -> W -> W -> Prop).

  Lemma path_mono {S} (K : machine S) (holding' : literal -> W -> Prop) (joins' : symbol -> W -> W -> Prop) x y :
    (forall l x, holding l x -> holding' l x) -> (forall s x y, joins s x y -> joins' s x y) ->
    path holding joins K x y -> path holding' joins' K x y.
  Proof.
    intros ? ? (q & Start & Run). exists q. split; auto. clear Start.
    induction Run as [|q a]; [constructor; auto|]. eapply run_move; eauto. destruct a; simpl in *; intuition.
  Qed.

  Lemma path_of A x y : path holding joins (machine_of A) x y <-> run holding joins (machine_of A) xH x y.
  Proof. split; [intros (? & [<-|[]] & ?)|exists xH; simpl]; auto. Qed.

  Lemma single_path a x y : path holding joins (single a) x y <-> passes holding joins a x y.
  Proof.
    split.
    - intros (? & [<-|[]] & Run). inversion Run as [|? ? ? ? ? ? Move ? Rest]; [discriminate|].
      destruct Move as [[= <- <-]|[]]. inversion Rest as [|? ? ? ? ? ? Stuck]; [subst; auto|destruct Stuck].
    - exists xH. split; [left; auto|]. eapply run_move; [left|..]; eauto. constructor. auto.
  Qed.
End Facts.
