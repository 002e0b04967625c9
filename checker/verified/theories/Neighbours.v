(** * Counting the neighbours of a copy, and which neighbours a relation leads to *)

From Cpdl Require Import Basics Map Explore Literals Automata Terms Counting Words Regions Graph.

Definition total (many : N) (ns : list neighbour) : N := fold_right (fun n sum => weight many n + sum)%N 0%N ns.

(** A copy has one parent, which may be by any of the links to its site. *)
Definition surely_enough (number : N) (fits : neighbour -> bool) (ns : list neighbour) : bool :=
  let sum := total 1 (filter fits ns) in
  N.leb number sum || existsb is_parent ns && forallb (fun n => negb (is_parent n) || fits n) ns && N.leb number (sum + 1).

Definition surely_few (number : N) (fits : neighbour -> bool) (ns : list neighbour) : bool :=
  let fitting := filter fits ns in
  N.ltb (if existsb is_parent fitting then total number fitting + 1 else total number fitting) number.

(** The words of a relation that have at most one letter. It is [simple] if they are all. *)
Record near := { short_letters : set; stays : bool; simple : bool }.

Definition along (nr : near) (n : neighbour) : bool :=
  existsb (fun s => mem (short_letters nr) (symbol_key s)) (letters n) || stays nr && is_same n.

Definition short (ss : list symbol) (empty : bool) : machine positive :=
  {| starts := [xH]; accepts q := if Pos.eqb q 1 then empty else true;
     moves q := if Pos.eqb q 1 then map (fun s => (Go s, 2%positive)) ss else [] |}.

(** Guesses the short words, and then checks the guess. *)
Definition near_of (in_use : symbol -> bool) (K : machine positive) : near :=
  let steps qs := choose (fun m => match m with (Go s, q) => require in_use s; Some (s, q) | _ => None end)
                         (flat_map (moves K) (closure positives K qs)) in
  let may_end qs := existsb (accepts K) (closure positives K qs) in
  let first := steps (starts K) in
  let ss := map fst (filter (fun m => may_end [snd m]) first) in
  let empty := may_end (starts K) in
  let within small large := given yes <- included positives positives in_use small large; yes in
  if within (short ss empty) K
  then {| short_letters := set_of symbol_key ss; stays := empty;
          simple := (if steps (map snd first) then true else false) && within K (short ss empty) |}
  else {| short_letters := Empty; stays := false; simple := false |}.

Definition near_letter (s : symbol) : near := {| short_letters := set_of symbol_key [s]; stays := false; simple := true |}.

Section Sound.
  Context {G : graph} {U : unfolding G}.
  Notation around x := (neighbours G (site_of x)).

  Definition beside (x : copies) (ns : list neighbour) (y : copies) := exists n, In n ns /\ is_parent n = false /\ via n x y.

  Lemma total_least x ns : NoDup ns -> incl ns (around x) -> at_least (total 1 ns) (beside x ns).
  Proof.
    induction 1 as [|n ns New _ IH]; [intros; apply at_least_0|]. intros [Hn Rest]%incl_cons_inv. specialize (IH Rest).
    simpl. destruct (is_parent n) eqn:Up.
    - replace (weight 1 n) with 0%N by (unfold weight, is_parent in *; destruct (kin n); easy).
      revert IH. apply at_least_mono. intros y (m & ? & ?). exists m. simpl. auto.
    - eapply at_least_mono; [|apply at_least_join; [|apply (via_least _ _ Hn)|exact IH]].
      + intros y [|(m & ? & ?)]; [exists n|exists m]; simpl; auto.
      + intros y ? (m & ? & _ & ?). rewrite (via_apart x n m y) in New; auto.
  Qed.

  Lemma total_most x many ns : incl ns (around x) -> forall i, at_least i (beside x ns) -> (i <= many -> i <= total many ns)%N.
  Proof.
    induction ns as [|n ns IH].
    { intros _ i Many _. apply at_least_none in Many as ->; [lia|]. intros ? (? & [] & _). }
    intros [Hn Rest]%incl_cons_inv k (i & j & <- & Hi & Hj)%(at_least_split _ _ (fun y => is_parent n = false /\ via n x y)) Le.
    assert (j <= total many ns)%N.
    { apply IH; auto; [|lia]. revert Hj. apply at_least_mono. intros y [(m & [<-|] & ?) ?]; [tauto|exists m; auto]. }
    enough (i <= weight many n)%N by (simpl; lia). destruct (is_parent n) eqn:Up.
    - apply at_least_none in Hi as ->; [lia|easy].
    - apply (via_most x); auto; [|lia]. revert Hi. apply at_least_mono. tauto.
  Qed.

  Theorem surely_enough_sound number fits x (P : copies -> Prop) : surely_enough number fits (around x) = true ->
    (forall n y, In n (around x) -> fits n = true -> via n x y -> P y) -> at_least number P.
  Proof.
    intros H Fit. assert (Least := total_least x _ (NoDup_filter fits (neighbours_differ x)) (incl_filter _ _)).
    assert (Imp : forall y, beside x (filter fits (around x)) y -> P y) by (intros y (n & []%filter_In & _ & ?); eauto).
    apply orb_prop in H as [Le%N.leb_le|[[(n & y & Hn & Up & Via)%has_parent All]%andb_prop Le%N.leb_le]%andb_prop];
      apply (at_least_fewer _ _ _ Le); [eapply at_least_mono; eauto|].
    eapply at_least_mono; [|eapply (at_least_join _ 1 _ (eq y)); [|exact Least|apply at_least_1; eauto]].
    - intros z [|<-]; auto. apply (Fit n); auto. apply (forallb_in All) in Hn. rewrite Up in Hn. auto.
    - intros z (m & []%filter_In & ? & ?) <-. rewrite (via_apart x n m y) in Up; auto. congruence.
  Qed.

  Theorem surely_few_sound number fits x (P : copies -> Prop) : surely_few number fits (around x) = true ->
    (forall y, P y -> exists n, In n (around x) /\ fits n = true /\ via n x y) -> ~ at_least number P.
  Proof.
    unfold surely_few. set (fitting := filter fits (around x)).
    intros Few%N.ltb_lt Fit (i & j & E & Hi & Hj)%(at_least_split _ _ (beside x fitting)).
    assert (i <= total number fitting)%N.
    { apply (total_most x); [apply incl_filter| |lia]. revert Hi. apply at_least_mono. tauto. }
    assert (Up : forall y, P y /\ ~ beside x fitting y -> exists n, In n fitting /\ is_parent n = true /\ via n x y).
    { intros y [(n & ? & ? & ?)%Fit Far]. assert (In n fitting) by (apply filter_In; auto).
      destruct (is_parent n) eqn:?; [eauto|]. destruct Far. exists n. auto. }
    destruct existsb eqn:Some.
    - apply at_most_one in Hj; [lia|]. intros y z (n & []%filter_In & ? & ?)%Up (m & []%filter_In & ? & ?)%Up.
      apply (one_parent x n m); auto.
    - apply at_least_none in Hj; [lia|]. intros y (n & ? & ? & _)%Up. rewrite (proj2 (existsb_exists _ _)) in Some; eauto. easy.
  Qed.

  Definition one_step (nr : near) (x y : copies) :=
    stays nr = true /\ y = x \/ exists s, mem (short_letters nr) (symbol_key s) = true /\ listed s x y.

  Definition is_near (nr : near) (R : copies -> copies -> Prop) :=
    forall x y, (one_step nr x y -> R x y) /\ (simple nr = true -> R x y -> one_step nr x y).

  Lemma is_near_iff nr (R S : copies -> copies -> Prop) : (forall x y, R x y <-> S x y) -> is_near nr R -> is_near nr S.
  Proof. intros E H x y. rewrite <- E. apply H. Qed.

  Lemma one_step_along nr x y : one_step nr x y <-> exists n, In n (around x) /\ along nr n = true /\ via n x y.
  Proof.
    unfold along. setoid_rewrite orb_true_iff. setoid_rewrite andb_true_iff. setoid_rewrite existsb_exists. split.
    - intros [[? ->]|(s & ? & n & ? & ? & ?)]; [|eauto 8]. destruct (has_itself x) as (n & ? & ?).
      exists n. rewrite via_same; auto.
    - intros (n & ? & [(s & ? & ?)|[]] & Via); [right; exists s; unfold listed; eauto|]. rewrite via_same in Via; auto. left. auto.
  Qed.

  Lemma along_sound nr R x n y : is_near nr R -> In n (around x) -> along nr n = true -> via n x y -> R x y.
  Proof. intros Near ? ? ?. apply Near, one_step_along. eauto. Qed.

  Lemma along_complete nr R x y : is_near nr R -> simple nr = true -> R x y ->
    exists n, In n (around x) /\ along nr n = true /\ via n x y.
  Proof. intros Near ? ?. apply one_step_along, Near; auto. Qed.

  Definition anything (_ : literal) (_ : copies) := True.

  Lemma short_path ss empty flag x y : path anything listed (short ss empty) x y <->
    one_step {| short_letters := set_of symbol_key ss; stays := empty; simple := flag |} x y.
  Proof.
    unfold one_step. simpl. setoid_rewrite (fun s => mem_set_of_inj symbol_key ss s symbol_key_inj). split.
    - intros (? & [<-|[]] & Run). inversion Run as [|? ? ? ? ? ? Move Pass Rest]; auto.
      apply in_map_iff in Move as (s & [= <- <-] & ?). inversion Rest as [|? ? ? ? ? ? Stuck]; [subst; eauto|destruct Stuck].
    - intros H. exists xH. split; [left; auto|]. destruct H as [[? ->]|(s & ? & ?)]; [constructor; auto|].
      apply (run_move _ _ _ _ (Go s) 2%positive _ y); [apply in_map_iff; eauto|auto|constructor; auto].
  Qed.

  Theorem near_of_sound in_use K : (forall s x y, listed s x y -> in_use s = true) ->
    is_near (near_of in_use K) (path anything listed K).
  Proof.
    intros Used x y. unfold near_of. set (ss := map fst _). set (empty := existsb _ (closure _ _ (starts K))).
    destruct (included _ _ _ (short ss empty) K) as [[]|] eqn:Part.
    2, 3: split; [intros [[[=] _]|(? & [=] & _)]|discriminate].
    rewrite <- short_path. split; [eapply included_sound; eauto; easy|]. intros [_ All]%andb_prop.
    destruct (included _ _ _ K) as [[]|] eqn:E; try discriminate. eapply included_sound; eauto; easy.
  Qed.

  Lemma near_letter_sound s : is_near (near_letter s) (listed s).
  Proof.
    intros x y. unfold one_step. cbn [near_letter stays short_letters].
    setoid_rewrite (fun r => mem_set_of_inj symbol_key [s] r symbol_key_inj).
    split; [intros [[[=] _]|(? & [<-|[]] & ?)]|simpl]; eauto.
  Qed.
End Sound.
