(** * From a design in BTOR2 to a netlist that has the same runs *)

From Coq Require Import ClassicalEpsilon.
From Cpdl Require Import Basics Map Systems Time Btor Wires Bits Blast.

(** Hints: the gates, and the first bit of each input and state. The other bits follow it. *)
Record wiring := { listed_gates : list gate; first_bit : name -> name }.

Fixpoint nodes_from (first : name) (w : nat) : word :=
  match w with O => [] | S w => Known (Plain first) :: nodes_from (Pos.succ first) w end.

Definition latch_of (own next : wire) (first : option wire) : option latch :=
  match own, next, first with
  | Known (Plain n), Known s, None => Some (Build_latch n s None)
  | Known (Plain n), Known s, Some (Known r) => Some (Build_latch n s (Some r))
  | _, _, _ => None
  end.

Fixpoint latches_of (own next : word) (first : option word) : option (list latch) :=
  match own, next, first with
  | [], [], (None | Some []) => Some []
  | x :: own, y :: next, (None | Some (_ :: _)) =>
      do l <- latch_of x y (option_map (hd off) first); do ls <- latches_of own next (option_map (@tl _) first); Some (l :: ls)
  | _, _, _ => None
  end.

Lemma latches_of_exact own : forall next first ls, latches_of own next first = Some ls -> forall c,
  (forall d, (forall l, In l ls -> d (stored l) = level c (Systems.next l)) <-> read d own = read c next) /\
  ((forall l s, In l ls -> reset l = Some s -> c (stored l) = level c s) <-> forall ws, first = Some ws -> read c own = read c ws).
Proof.
  setoid_rewrite read_same. induction own as [|x own IH]; intros [|y next] first ls H c; try discriminate.
  { destruct first as [[|]|]; try discriminate; injection H as <-; repeat split; try easy. intros _ ? [= <-]. reflexivity. }
  assert (exists l rest, ls = l :: rest /\ latch_of x y (option_map (hd off) first) = Some l /\
    latches_of own next (option_map (@tl _) first) = Some rest /\ first <> Some []) as (l & rest & -> & One & Rest & Has).
  { cbn [latches_of] in H. destruct first as [[|]|]; try discriminate; destruct latch_of, latches_of; try discriminate; injection H as <-; do 2 eexists; repeat split; easy. }
  destruct (IH _ _ _ Rest c) as [Steps Resets]. clear IH H Rest. unfold latch_of in One.
  destruct x as [[|n|]|], y as [s|]; try discriminate. split.
  - intros d. specialize (Steps d). assert (stored l = n /\ Systems.next l = s) as [<- <-] by (destruct option_map as [[]|]; succeed; auto).
    split; [intros All; simpl; f_equal; [|apply Steps; intros]; apply All; simpl; auto|intros [= ? Same] k [<-|]; [|apply Steps]; auto].
  - destruct first as [[|[r|] ws]|]; try easy; injection One as <-; split; try discriminate.
    + intros All ? [= <-]. simpl. f_equal; [apply (All _ r (or_introl eq_refl) eq_refl)|]. apply Resets; auto. intros. apply All; simpl; auto.
    + intros Same. injection (Same _ eq_refl) as ? ?. intros k t [<-|]; [intros [= <-]; auto|]. apply Resets; auto. intros ? [= <-]. auto.
    + intros _ k t [<-|]; [discriminate|]. apply Resets; easy.
Qed.

Section Designs.
  Variables (D : design) (H : wiring).

  Definition add_line (AND : Conjoiner) (words : trie word) '((n, e) : name * expression) : option (trie word) :=
    require negb (mem words n); do ws <- blast (nodes_from (first_bit H n)) words e; Some (put words n ws).

  Definition all_words : option (trie word) := try_fold (add_line (listed_and (index_of (listed_gates H)))) (word_lines D) Empty.

  (** Each free bit, with its line and its place there. *)
  Fixpoint places (n first : name) (place : Z) (w : nat) : list (name * (name * Z)) :=
    match w with O => [] | S w => (first, (n, place)) :: places n (Pos.succ first) (Z.succ place) w end.

  Definition free_bits : list (name * (name * Z)) :=
    flat_map (fun '(n, e) => match e with EFree w => places n (first_bit H n) 0 w | _ => [] end) (word_lines D).

  (** Whatever values the free bits take, the gates can follow. *)
  Definition is_acyclic : bool :=
    ascending 1%positive (listed_gates H) && given _ <- distinct (map fst free_bits) (set_of output (listed_gates H)); true.

  Definition signal_of_argument (words : trie word) (a : argument) : option signal := do ws <- argument_of words a; known (hd off ws).

  Definition latches_of_register (words : trie word) (r : register) : option (list latch) :=
    do own <- get words (own_line r); do next <- argument_of words (next_value r);
    match first_value r with
    | None => latches_of own next None
    | Some a => do first <- argument_of words a; latches_of own next (Some first)
    end.

  Definition netlist_of (words : trie word) : option netlist :=
    do ls <- traverse (latches_of_register words) (registers D);
    do cs <- traverse (signal_of_argument words) (word_constraints D);
    do fs <- traverse (signal_of_argument words) (word_fairness D);
    Some {| inputs := []; latches := concat ls; gates := listed_gates H; constraints := cs; fairness := fs |}.

  Definition bits_of (p : word_property) : option (netlist * property) :=
    require is_acyclic; do words <- all_words; do N <- netlist_of words;
    match p with
    | WordSafety bad depth => do s <- signal_of_argument words bad; Some (N, match depth with Some n => Bounded n s | None => Safety s end)
    | WordJustice signals => do ss <- traverse (signal_of_argument words) signals; Some (N, Justice ss)
    end.

  Lemma nodes_length w : forall first, length (nodes_from first w) = w.
  Proof. induction w; simpl; auto. Qed.

  Definition fits_line c (values : word_cycle) n e : Prop :=
    match e with EFree w => values n = read c (nodes_from (first_bit H n) w) | _ => may_be values e (values n) end.

  Lemma lines_mirrored AND c values lines : Conjoins AND c -> forall old new, try_fold (add_line AND) lines old = Some new ->
    (mirrors (c := c) values new <-> mirrors (c := c) values old /\ forall n e, In (n, e) lines -> fits_line c values n e).
  Proof.
    intros Sound. induction lines as [|[n e] lines IH]; simpl; intros old new Run; [succeed; intuition|].
    destruct (mem old n) eqn:New; [discriminate|]. simpl in Run. destruct blast as [ws|] eqn:B; [|discriminate]. rewrite (IH _ _ Run).
    assert (Line : mirrors (c := c) values old -> (fits_line c values n e <-> values n = read c ws)).
    { intros Old. apply (blast_correct _ values _ _ _ (values n) Old) in B. destruct e; auto. subst. reflexivity. }
    split.
    - intros [All ?]. assert (Old : mirrors (c := c) values old).
      { intros m w G. apply All. rewrite get_put. destruct (Pos.eqb_spec m n) as [->|]; auto. unfold mem in New. rewrite G in New. discriminate. }
      split; auto. intros m f [[= <- <-]|]; auto. apply Line, All; auto. rewrite get_put, Pos.eqb_refl. reflexivity.
    - intros [Old All]. split; auto. apply always_put, Line; auto.
  Qed.

  Section Related.
    Variables (words : trie word) (N : netlist).
    Hypotheses (Acyclic : is_acyclic = true) (Words : all_words = Some words) (Netlist : netlist_of words = Some N).

    Definition related (values : word_cycle) (c : cycle) : Prop := gates_hold (listed_gates H) c /\ mirrors (c := c) values words.

    Definition values_of (c : cycle) : word_cycle := fun n => read c match get words n with Some ws => ws | None => [] end.

    Lemma netlist_parts : exists ls, traverse (latches_of_register words) (registers D) = Some ls /\ latches N = concat ls /\ gates N = listed_gates H /\
      traverse (signal_of_argument words) (word_constraints D) = Some (constraints N) /\ traverse (signal_of_argument words) (word_fairness D) = Some (fairness N).
    Proof. unfold netlist_of in Netlist. succeed. eauto 6. Qed.

    Lemma values_related c : is_cycle N c -> related (values_of c) c.
    Proof. destruct netlist_parts as (_ & _ & _ & E & _). intros [Gates _]. rewrite E in Gates. split; auto. intros n ws G. unfold values_of. rewrite G. reflexivity. Qed.

    Lemma bits_related values : is_word_cycle D values -> exists c, related values c.
    Proof.
      intros [Lines _]. apply andb_prop in Acyclic as [Ascending Distinct]. destruct distinct eqn:E; [|discriminate].
      apply distinct_spec in E as (Unique & NoGate & _).
      pose (leaves m := Paths.decide (exists n place, In (m, (n, place)) free_bits /\ Z.testbit (unsigned (values n)) place = true)).
      destruct (gates_settle _ _ leaves Ascending) as (c & Gates & Same). exists c. split; auto.
      assert (Bits : forall m n place, In (m, (n, place)) free_bits -> c m = Z.testbit (unsigned (values n)) place).
      { intros m n place Has. rewrite Same.
        - apply eq_iff_eq_true. unfold leaves. rewrite Paths.decide_is. split; [|simpl; eauto].
          intros (n' & place' & Other & ?). injection (nodup_keys fst _ _ _ Unique Has Other eq_refl) as -> ->. auto.
        - right. intros Is. apply (NoGate m); [apply (in_map fst _ _ Has)|apply mem_set_of, in_map_iff, Is]. }
      apply (lines_mirrored _ c values _ (listed_and_conjoins _ _ Gates) _ _ Words). split; [apply always_empty|].
      intros n e Line. pose proof (Lines _ _ Line) as May. destruct e; auto. destruct May as [z Value]. cbn [fits_line].
      rewrite Value. symmetry. apply spells_read, spells_bits; [apply nodes_length|]. intros i Small.
      assert (Placed : forall w first place i, i < w -> exists m, nth i (nodes_from first w) off = Known (Plain m) /\ In (m, (n, (place + Z.of_nat i)%Z)) (places n first place w)).
      { clear. induction w as [|w IH]; intros first place [|i] ?; try lia; [exists first; rewrite Z.add_0_r; simpl; auto|].
        destruct (IH (Pos.succ first) (Z.succ place) i) as (m & ? & ?); [lia|]. exists m. replace (place + _)%Z with (Z.succ place + Z.of_nat i)%Z by lia. simpl. auto. }
      destruct (Placed w (first_bit H n) 0%Z i Small) as (m & -> & Has). cbn [ev level].
      rewrite (Bits m n (Z.of_nat i)), Value; [apply Z.mod_pow2_bits_low; lia|]. apply in_flat_map. exists (n, EFree w). auto.
    Qed.

    Lemma argument_related values c a ws : related values c -> argument_of words a = Some ws -> argument_in values a = read c ws.
    Proof. intros [Gates Mirrors]. apply (argument_read (Sound := listed_and_conjoins _ _ Gates)), Mirrors. Qed.

    Lemma signal_related values c a s : related values c -> signal_of_argument words a = Some s -> is_set (argument_in values a) = level c s.
    Proof.
      unfold signal_of_argument. intros R. destruct argument_of as [ws|] eqn:A; [|discriminate].
      rewrite (argument_related _ _ _ _ R A), is_set_read. destruct (hd off ws); intros [= <-]. reflexivity.
    Qed.

    Lemma all_traversed {A B} (f : A -> option B) (P : A -> Prop) (Q : B -> Prop) xs ys : traverse f xs = Some ys ->
      (forall x y, f x = Some y -> (P x <-> Q y)) -> ((forall x, In x xs -> P x) <-> forall y, In y ys -> Q y).
    Proof. intros [Out Back]%traverse_in Same. split; [intros All y (x & E & ?)%Back|intros All x (y & E & ?)%Out]; apply (Same _ _ E); auto. Qed.

    Lemma cycles_related values c : related values c -> (is_word_cycle D values <-> is_cycle N c).
    Proof.
      intros R. destruct netlist_parts as (_ & _ & _ & E & Constraints & _). unfold is_word_cycle, is_cycle.
      rewrite E, (all_traversed _ _ (fun s => level c s = true) _ _ Constraints) by (intros a s <-%(signal_related _ _ _ _ R); reflexivity).
      destruct R as [Gates Mirrors]. apply (lines_mirrored _ c values _ (listed_and_conjoins _ _ Gates) _ _ Words) in Mirrors as [_ Lines].
      split; intros [_ ?]; split; auto. intros n e Line%Lines. destruct e; auto. eexists. rewrite Line.
      apply spells_read. rewrite <- (nodes_length w (first_bit H n)) at 2. apply spells_itself.
    Qed.

    Lemma register_parts r ls : latches_of_register words r = Some ls -> exists own next first,
      get words (own_line r) = Some own /\ argument_of words (next_value r) = Some next /\ latches_of own next first = Some ls /\
      match first_value r with Some a => exists ws, first = Some ws /\ argument_of words a = Some ws | None => first = None end.
    Proof.
      unfold latches_of_register. destruct get, (argument_of words (next_value r)), (first_value r); try discriminate; [destruct argument_of; [|discriminate]|]; eauto 10.
    Qed.

    Lemma all_latches (P : latch -> Prop) (Q : register -> Prop) :
      (forall r ls, latches_of_register words r = Some ls -> (Q r <-> forall l, In l ls -> P l)) ->
      ((forall r, In r (registers D) -> Q r) <-> forall l, In l (latches N) -> P l).
    Proof.
      intros Same. destruct netlist_parts as (all & Latches & -> & _). rewrite (all_traversed _ Q (fun ls => forall l, In l ls -> P l) _ _ Latches Same).
      setoid_rewrite in_concat. split; [intros ? l (? & ? & ?)|]; eauto.
    Qed.

    Lemma firsts_related values c : related values c -> (is_word_first D values <-> is_first N c).
    Proof.
      intros R. unfold is_word_first, is_first.
      enough (E : (forall r, In r (registers D) -> forall a, first_value r = Some a -> values (own_line r) = argument_in values a) <->
        forall l, In l (latches N) -> forall s, reset l = Some s -> c (stored l) = level c s) by (split; intros All x y ?; revert y; apply E; auto).
      apply all_latches. intros r ls (own & next & first & Own%R & _ & Latches & First)%register_parts.
      destruct (latches_of_exact _ _ _ _ Latches c) as [_ Resets]. rewrite Own. destruct (first_value r).
      - destruct First as (ws & -> & A%(argument_related _ _ _ _ R)). split.
        + intros Same l ? s. apply Resets; auto. intros ? [= <-]. rewrite <- A. auto.
        + intros All ? [= <-]. rewrite A. apply Resets; auto.
      - subst. split; [|discriminate]. intros _ l ? s. apply Resets; easy.
    Qed.

    Lemma steps_related values c values' c' : related values c -> related values' c' -> (is_word_step D values values' <-> is_step N c c').
    Proof.
      intros R R'. apply all_latches. intros r ls (own & next & first & ->%R' & ->%(argument_related _ _ _ _ R) & Latches & _)%register_parts.
      symmetry. apply (latches_of_exact _ _ _ _ Latches c).
    Qed.

    Lemma trace_of (values : nat -> word_cycle) : exists r : trace, forall t, is_word_cycle D (values t) -> related (values t) (r t).
    Proof.
      apply (choice (fun t c => is_word_cycle D (values t) -> related (values t) c)). intros t.
      cases (is_word_cycle D (values t)); [destruct (bits_related (values t)); eauto|exists (fun _ => false); tauto].
    Qed.

    Lemma finite_runs_related values r last : (forall t, t <= last -> related (values t) (r t)) ->
      (is_word_first D (values 0) /\ (forall t, t <= last -> is_word_cycle D (values t)) /\ (forall t, t < last -> is_word_step D (values t) (values (S t)))
       <-> is_run_to N last r).
    Proof.
      intros R. unfold is_run_to. rewrite (firsts_related _ (r 0)) by auto with arith.
      split; intros (? & Cycles & Steps); (split; [|split]); auto; intros t T;
        solve [apply (cycles_related _ _ (R t T)); auto|apply (steps_related _ _ _ _ (R t (Nat.lt_le_incl _ _ T)) (R (S t) T)); auto].
    Qed.

    Lemma safety_related bad s depth : signal_of_argument words bad = Some s ->
      (has_word_property D (WordSafety bad depth) <->
       forall last r, match depth with Some cycles => last < cycles | None => True end -> is_run_to N last r -> level (r last) s = false).
    Proof.
      intros Bad. split.
      - intros Safe last r ? Run. assert (R : forall t, t <= last -> related (values_of (r t)) (r t)) by (intros; apply values_related, Run; auto).
        apply (finite_runs_related _ _ _ R) in Run as (? & ? & ?). rewrite <- (signal_related _ _ _ _ (R last (le_n _)) Bad).
        apply (Safe last (fun t => values_of (r t))); auto.
      - intros Safe last values ? ? ? ?. destruct (trace_of values) as [r R]. rewrite (signal_related _ (r last) _ s) by auto.
        apply Safe, (finite_runs_related values); auto.
    Qed.

    Lemma fair_runs_related values r signals ss : (forall t, related (values t) (r t)) -> traverse (signal_of_argument words) signals = Some ss ->
      (is_word_first D (values 0) /\ (forall t, is_word_cycle D (values t)) /\ (forall t, is_word_step D (values t) (values (S t))) /\
        (forall a, In a (signals ++ word_fairness D) -> forall t, exists u, t <= u /\ is_set (argument_in (values u) a) = true)
       <-> is_fair_run N r /\ forall s, In s ss -> recurs r s).
    Proof.
      intros R Signals. destruct netlist_parts as (_ & _ & _ & _ & _ & Fair). unfold is_fair_run.
      assert (Recur : forall a s, signal_of_argument words a = Some s -> ((forall t, exists u, t <= u /\ is_set (argument_in (values u) a) = true) <-> recurs r s)).
      { intros a s E. setoid_rewrite (fun u => signal_related _ _ _ _ (R u) E). reflexivity. }
      rewrite <- Forall_forall, Forall_app, !Forall_forall, (all_traversed _ _ _ _ _ Signals Recur), (all_traversed _ _ _ _ _ Fair Recur), (firsts_related _ _ (R 0)).
      setoid_rewrite (fun t => cycles_related _ _ (R t)). setoid_rewrite (fun t => steps_related _ _ _ _ (R t) (R (S t))). tauto.
    Qed.

    Lemma justice_related signals ss : traverse (signal_of_argument words) signals = Some ss -> (has_word_property D (WordJustice signals) <-> is_just N ss).
    Proof.
      intros Signals. split.
      - intros Just r Run Recur. assert (R : forall t, related (values_of (r t)) (r t)) by (intros; apply values_related, Run).
        destruct (proj2 (fair_runs_related _ _ _ _ R Signals) (conj Run Recur)) as (? & ? & ? & ?). apply (Just (fun t => values_of (r t))); auto.
      - intros Just values ? Cycles ? ?. destruct (trace_of values) as [r R].
        destruct (proj1 (fair_runs_related _ _ _ _ (fun t => R t (Cycles t)) Signals)) as [Run Recur]; auto. apply (Just r Run Recur).
    Qed.
  End Related.

  Theorem bits_correct p N q : bits_of p = Some (N, q) -> (has_property N q <-> has_word_property D p).
  Proof.
    unfold bits_of. destruct is_acyclic eqn:Acyclic; [|discriminate]. destruct all_words as [words|] eqn:Words; [|discriminate].
    destruct netlist_of as [N'|] eqn:Netlist; [|discriminate]. destruct p as [bad depth|signals].
    - destruct signal_of_argument eqn:Bad; intros [= <- <-]. rewrite (safety_related _ _ Acyclic Words Netlist _ _ _ Bad).
      destruct depth; [reflexivity|]. split; intros Safe last r; auto.
    - destruct traverse eqn:Signals; intros [= <- <-]. symmetry. apply (justice_related _ _ Acyclic Words Netlist _ _ Signals).
  Qed.
End Designs.
