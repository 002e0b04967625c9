(** * The rules about one world and its paths: definitions, the modal rule, induction, inclusion *)

From Cpdl Require Import Basics Map Literals Automata Terms Translate Languages Clauses.

(** A way to go on from a state: a transition, or [None] for accepting. *)
Definition way : Type := option (label * positive).

Definition ways (A : automaton) (q : positive) : list way :=
  let s := state_of A q in
  if accepting s then None :: map Some (transitions s) else map Some (transitions s).

Fixpoint nth_way (ws : list way) (n : N) : option way :=
  match ws with [] => None | w :: ws => if N.eqb n 0 then Some w else nth_way ws (N.pred n) end.

Fixpoint forallb2 {A B} (f : A -> B -> bool) (xs : list A) (ys : list B) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => f x y && forallb2 f xs ys
  | _, _ => false
  end.

Record case := { case_state : positive; invariant : literal; premises : list key }.

Section Rules.
  Variables (T : terms) (lemmas : Dense.table clause) (c : marking).

  (** The clause in hand has a literal that was looked up, or its negation. *)
  Definition with_ (l : option literal) : bool := given l <- l; marked c l.
  Definition without (l : option literal) : bool := given l <- l; marked c (neg l).

  Definition branch (J : positive -> option literal) (l : literal) (w : way) : option literal :=
    match w with
    | None => Some l
    | Some (Try t, r) => do j <- J r; all_of T [t; j]
    | Some (Go s, r) => do j <- J r; term T (TStep s j)
    end.

  Definition definition (t : key) (position : option N) : bool :=
    match node_of T t with
    | Some (TAnd parts) =>
        marked c (No t) && existsb (marked c) parts
        || marked c (Is t) && forallb (fun l => marked c (neg l)) parts
    | Some (TReach a q l) =>
        let branch := branch (fun r => term T (TReach a r l)) l in
        let all := ways (automaton_of T a) q in
        match position with
        | Some n => given w <- nth_way all n; marked c (Is t) && without (branch w)
        | None => marked c (No t) && forallb (fun w => with_ (branch w)) all
        end
    | Some (TStep s l) =>
        let count := do there <- swap T l; count_edges T 1 s there in
        marked c (No t) && with_ count || marked c (Is t) && without count
    | _ => false
    end.

  Definition fails_at_successor (s : symbol) (body l : literal) : bool :=
    literal_eqb l (neg body) || with_ (term T (TStep s l))
    || match l with
       | No t => match node_of T t with
                 | Some (TStep back k) => symbol_eqb back (flip s) && marked c (neg k)
                 | _ => false
                 end
       | Is _ => false
       end.

  Definition modal (premise t : key) : bool :=
    match node_of T t, Dense.get lemmas premise with
    | Some (TStep s body), Some ls => marked c (No t) && forallb (fails_at_successor s body) ls
    | _, _ => false
    end.

  Definition add_case (table : trie case) (k : case) : option (trie case) :=
    require negb (mem table (case_state k)); Some (put table (case_state k) k).

  Definition closes (J : positive -> option literal) (l j : literal) (w : way) (premise : key) : bool :=
    given ls <- Dense.get lemmas premise;
    let b := branch J l w in
    match w with Some (_, r) => if J r then true else false | None => true end
    && forallb (fun k => literal_eqb k j || given b <- b; literal_eqb k (neg b)) ls.

  Definition induction (t : key) (all : list case) : bool :=
    match node_of T t, try_fold add_case all Empty with
    | Some (TReach a start l), Some table =>
        let A := automaton_of T a in
        let J q := do k <- get table q; Some (invariant k) in
        forallb (fun '(q, k) => mem A q && is_world T (invariant k)
                                && forallb2 (closes J l (invariant k)) (ways A q) (premises k)) (entries table)
        && if marked c (No t) then with_ (J start)
           else given each <- traverse (fun '(q, k) => do r <- term T (TReach a q l); any_of T [neg r; invariant k])
                                       (entries table);
                with_ (all_of T each)
    | _, _ => false
    end.

  Definition inclusion '((a, s) : language) (l : literal) : bool :=
    without (term T (TReach a 1 l)) && with_ (term T (TStep s l)).
End Rules.

Section Sound.
  Context {M T V} {Sound : Interprets M T V}.
  Variables (lemmas : Dense.table clause) (c : marking) (x y : world M).
  Hypotheses (Proved : Dense.always (fun _ => valid V) lemmas) (Fails : fails V c x y).

  Lemma with_fails o : with_ c o = true -> exists l, o = Some l /\ ~ value V l x y.
  Proof. destruct o; [eauto|discriminate]. Qed.

  Lemma without_holds o : without c o = true -> exists l, o = Some l /\ value V l x y.
  Proof. destruct o; [eauto using fails_neg|discriminate]. Qed.

  Lemma no_holds t : marked c (No t) = true -> V t x y.
  Proof. apply (fails_neg V c x y (Is t) Fails). Qed.

  Definition takes (R : positive -> world M -> Prop) (l : literal) (w : way) (u : world M) : Prop :=
    match w with
    | None => here V l u
    | Some (a, r) => exists v, passes (here V) (edge M) a u v /\ R r v
    end.

  Definition reaches (A : automaton) (l : literal) (q : positive) (u : world M) :=
    exists z, runs V A q u z /\ here V l z.

  Lemma in_ways A q w : In w (ways A q) <->
    match w with None => accepting (state_of A q) = true | Some m => In m (transitions (state_of A q)) end.
  Proof.
    unfold ways. destruct accepting, w; simpl; rewrite in_map_iff; split; eauto; try easy;
      (intros [|(? & ? & ?)] || intros (? & ? & ?)); congruence.
  Qed.

  Lemma reaches_unfold A l q u : reaches A l q u <-> exists w, In w (ways A q) /\ takes (reaches A l) l w u.
  Proof.
    setoid_rewrite in_ways. unfold reaches, runs. split.
    - intros (z & [|q' a r] & ?); [exists None|exists (Some (a, r))]; simpl; eauto 7.
    - intros ([[a r]|] & ? & Takes); [destruct Takes as (? & ? & ? & ? & ?)|]; eauto using run_end, run_move.
  Qed.

  Lemma branch_denotes A q J R l w k :
    worldly V l /\ (forall t, In t (tests_of A) -> worldly V t) ->
    (forall r j, J r = Some j -> denotes (V := V) j (R r)) ->
    In w (ways A q) -> branch T J l w = Some k -> denotes (V := V) k (takes R l w).
  Proof.
    intros [Target Tests] HJ Way%in_ways H. destruct w as [[[t|s] r]|]; simpl in H; [| |succeed; apply Target];
      (destruct (J r) eqn:E; [apply HJ in E|discriminate]).
    - intros u v. apply in_tests_of, Tests in Way. rewrite (both_value _ _ _ H), (E u v), (Way u v). simpl.
      split; [intros []|intros (? & [<- ?] & ?)]; eauto.
    - eapply step_denotes; eauto.
  Qed.

  Lemma reach_denotes a l r j : term T (TReach a r l) = Some j -> denotes (V := V) j (reaches (automaton_of T a) l r).
  Proof. intros [_ E]%term_means. exact E. Qed.

  Lemma nth_way_in ws w : forall n, nth_way ws n = Some w -> In w ws.
  Proof. induction ws; simpl; intros; succeed; eauto. Qed.

  Theorem definition_sound t position : definition T c t position = true -> False.
  Proof.
    unfold definition. destruct (node_of T t) as [[|parts|s l|a q l| | | | |]|] eqn:N; try discriminate;
      apply node_means in N; simpl in N.
    - intros [[Ht%no_holds H]%andb_prop|[Ht%Fails H]%andb_prop]%orb_prop.
      + apply existsb_exists in H as (l & ? & Hl).
        apply (Fails _ Hl). rewrite N in Ht. auto.
      + apply Ht, N. intros l Hl. apply (fails_neg _ _ _ _ _ Fails), (forallb_in H Hl).
    - destruct N as [Target N].
      assert (E : forall k, (do there <- swap T l; count_edges T 1 s there) = Some k -> value V k x y <-> V t x y).
      { intros k H. destruct swap eqn:S; [|discriminate]. rewrite (count_edges_value _ _ _ _ H), at_least_1, N.
        setoid_rewrite (swap_value _ _ S). setoid_rewrite (fun z => Target z x). reflexivity. }
      intros [[Ht%no_holds (k & K%E & ?)%with_fails]%andb_prop|[Ht%Fails (k & K%E & ?)%without_holds]%andb_prop]%orb_prop;
        simpl in Ht; tauto.
    - destruct N as [Kinds N]. specialize (N x y). fold (reaches (automaton_of T a) l q x) in N.
      rewrite reaches_unfold in N.
      pose proof (fun w k => branch_denotes _ q _ _ l w k Kinds (reach_denotes a l)) as Branch. destruct position.
      + destruct nth_way as [w|] eqn:Way; [apply nth_way_in in Way|discriminate].
        intros [Ht%Fails (k & K & Holds)%without_holds]%andb_prop. apply (Branch _ _ Way K) in Holds. apply Ht, N. eauto.
      + intros [(w & Way & ?)%no_holds%N All]%andb_prop.
        destruct (with_fails _ (forallb_in All Way)) as (k & K & []). apply (Branch _ _ Way K). auto.
  Qed.

  Theorem modal_sound premise t : modal T lemmas c premise t = true -> False.
  Proof.
    unfold modal. destruct (node_of T t) as [[| |s body| | | | | |]|] eqn:N; try discriminate.
    destruct Dense.get as [ls|] eqn:G; [|discriminate]. apply node_means in N as [_ N].
    intros [(z & Edge & Body)%no_holds%N All]%andb_prop. destruct (Proved _ _ G z z) as (l & Hl & Holds).
    apply (forallb_in All), orb_prop in Hl as [[->%literal_detects|H]%orb_prop|H].
    - apply value_neg in Holds. auto.
    - apply with_fails in H as (k & [_ E]%term_means & []). apply E. eauto.
    - destruct l as [|u]; [discriminate|]. destruct (node_of T u) as [[| |back k| | | | | |]|] eqn:U; try discriminate.
      apply andb_prop in H as [->%symbol_eqb_eq K%(fails_neg _ _ _ _ _ Fails)]. apply node_means in U as [World U].
      apply Holds, U. exists x. rewrite edge_flip. split; auto. apply (World x y), K.
  Qed.

  Lemma forallb2_in {A B} (f : A -> B -> bool) xs a : forall ys, forallb2 f xs ys = true -> In a xs -> exists b, f a b = true.
  Proof. induction xs; intros [] H Ha; simpl in *; succeed; destruct Ha; subst; eauto. Qed.

  Lemma invariants_hold A l (table : trie case) (J := fun q => do k <- get table q; Some (invariant k)) :
    worldly V l /\ (forall t, In t (tests_of A) -> worldly V t) ->
    always (fun q k => worldly V (invariant k) /\
                       forallb2 (closes T lemmas J l (invariant k)) (ways A q) (premises k) = true) table ->
    always (fun q k => forall u v, reaches A l q u -> value V (invariant k) u v) table.
  Proof.
    intros Kinds Cases. set (R q u := exists j, J q = Some j /\ here V j u).
    assert (HJ : forall r j, J r = Some j -> denotes (V := V) j (R r)).
    { intros r j E u v. unfold R. rewrite E. unfold J in E. succeed. rewrite (proj1 (Cases _ _ Heqo) u v).
      split; [eauto|intros (? & [= <-] & ?); auto]. }
    assert (Closed : forall q k w u, get table q = Some k -> In w (ways A q) ->
      takes (fun r v => forall k, get table r = Some k -> here V (invariant k) v) l w u -> here V (invariant k) u).
    { intros q k w u G Way Takes. destruct (forallb2_in _ _ _ _ (proj2 (Cases _ _ G)) Way) as [p H].
      unfold closes in H. destruct (Dense.get lemmas p) eqn:L; [|discriminate]. apply andb_prop in H as [Target All].
      destruct (Proved _ _ L u u) as (j & Hj & Holds).
      apply (forallb_in All), orb_prop in Hj as [<-%literal_detects|Hj]; auto.
      destruct branch eqn:B; [apply literal_detects in Hj; subst|discriminate].
      apply value_neg in Holds as []. apply (branch_denotes _ _ _ _ _ _ _ Kinds HJ Way B).
      destruct w as [[a r]|]; auto. destruct Takes as (v & ? & Next). exists v. split; auto.
      unfold R, J in *. destruct (get table r); [eauto|discriminate]. }
    intros q k G u v (z & Run & End). apply (proj1 (Cases _ _ G)). revert k G.
    induction Run as [q u|q a r u w z]; intros k G.
    - apply (Closed q k None); auto. apply in_ways. auto.
    - apply (Closed q k (Some (a, r))); auto; [apply in_ways; auto|]. exists w. split; auto. apply IHRun, End.
  Qed.

  Theorem induction_sound t all : induction T lemmas c t all = true -> False.
  Proof.
    unfold induction. destruct (node_of T t) as [[| | |a start l| | | | |]|] eqn:N; try discriminate.
    destruct try_fold as [table|]; [|discriminate]. apply node_means in N as [Kinds N]. intros [Cases H]%andb_prop.
    apply (invariants_hold _ _ table) in Kinds.
    2: { intros q k G%in_entries%(forallb_in Cases). apply andb_prop in G as [[_ ?]%andb_prop ?]. auto using is_world_sound. }
    destruct (marked c (No t)) eqn:Ht.
    - apply with_fails in H as (j & E & []). succeed. eapply Kinds, N, no_holds; eauto.
    - destruct traverse eqn:Each; [|discriminate]. apply with_fails in H as (j & E & []). apply (all_of_value _ _ E).
      intros o ([q k] & O & G%in_entries)%(traverse_in Each). destruct term as [r|] eqn:R; [|discriminate].
      rewrite (either_value _ _ _ O), value_neg, (reach_denotes _ _ _ _ R x y). apply imply_to_or, (Kinds _ _ G).
  Qed.

  Theorem inclusion_sound lang l : is_language (T := T) (V := V) lang -> inclusion T c lang l = true -> False.
  Proof.
    destruct lang as [a s]. intros L [(r & [_ R]%term_means & Holds)%without_holds (k & [_ K]%term_means & [])%with_fails]%andb_prop.
    apply R in Holds as (z & ? & ?). apply K. exists z. split; auto.
  Qed.
End Sound.
