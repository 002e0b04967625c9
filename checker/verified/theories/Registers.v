(** * The lines of a flat model as wires, and its state variables as latches *)

From Coq Require Import ClassicalEpsilon.
From Cpdl Require Import Listing Basics Map Systems Time Btor Wires Bits Designs Smv Expressions.

Definition plain_word : list name -> word := map (fun n => Known (Plain n)).

(** Nodes that are all different can spell any codes. *)
Lemma nodes_spell ns : NoDup ns -> forall z (base : cycle), exists c, map c ns = map (ev c) (constant (length ns) z) /\ forall n, ~ In n ns -> c n = base n.
Proof.
  induction 1 as [|m ns New _ IH]; intros z base; [exists base; auto|]. destruct (IH (Z.div2 z) (update base m (Z.odd z))) as (c & Bits & Same).
  unfold update in Same. exists c. split; [cbn; rewrite Same, Pos.eqb_refl, Bits; auto|]. simpl. intros n ?. rewrite Same by tauto. destruct (Pos.eqb_spec n m); intuition congruence.
Qed.

Lemma words_spell {A} (nodes : A -> list name) (Wanted : A -> Z -> Prop) all (base : cycle) : NoDup (flat_map nodes all) -> (forall a, In a all -> exists z, Wanted a z) ->
  exists leaves : cycle, (forall n, ~ In n (flat_map nodes all) -> leaves n = base n) /\
    forall a c, In a all -> (forall n, In n (nodes a) -> c n = leaves n) -> exists z, Wanted a z /\ spells c (plain_word (nodes a)) (length (nodes a)) z.
Proof.
  induction all as [|a all IH]; cbn [flat_map]; intros Distinct Some; [exists base; easy|].
  assert (NoDup (nodes a) /\ NoDup (flat_map nodes all) /\ forall n, In n (nodes a) -> ~ In n (flat_map nodes all)) as (Own & Rest & Apart).
  { clear - Distinct. induction (nodes a); [repeat split; auto using NoDup_nil|]. apply NoDup_cons_iff in Distinct as [New (? & ? & ?)%IHl]. rewrite in_app_iff in New.
    repeat split; [constructor|..]; auto. intros ? [<-|]; auto. }
  destruct (IH Rest) as (old & Base & Earlier); [simpl in Some; auto|]. destruct (Some a (or_introl eq_refl)) as [z ?], (nodes_spell _ Own z old) as (leaves & Bits & Same).
  exists leaves. split; [intros n; rewrite in_app_iff; intros; rewrite Same; auto|]. intros b c [<-|Has] Agree.
  - exists z. split; auto. assert (E : read c (plain_word (nodes a)) = read leaves (constant (length (nodes a)) z)).
    { apply read_same. rewrite <- Bits. unfold plain_word. rewrite map_map. apply map_ext_in, Agree. }
    injection E as _ E. split; [apply map_length|]. rewrite E. apply spells_constant.
  - apply Earlier; auto. intros n ?. rewrite Agree, Same; auto. intros []%Apart. apply in_flat_map. eauto.
Qed.

Lemma latches_store own : forall next first ls, latches_of own next first = Some ls -> own = plain_word (map stored ls).
Proof.
  induction own as [|x own IH]; intros [|y next] first ls E; cbn [latches_of] in E; try discriminate; [succeed; auto|].
  unfold latch_of in E. succeed; cbn; f_equal; eapply IH; eauto.
Qed.

Section Registers.
  (** The nodes of each variable are a hint. *)
  Variables (M : flat_model) (gs : list gate) (nodes_of : name -> list name).

  Definition own_word (n : name) : word := plain_word (nodes_of n).

  Definition type_of (line : flat_line) : option var_type := match line with AnInput w => Some (Words w) | AState t _ _ => Some t | _ => None end.

  Definition is_full (t : var_type) : bool := (power (type_width t) <=? last_code t + 1)%Z.

  (** Where a type has spare codes, a first value comes before its variable. So it is in the type as soon as the earlier variables are. *)
  Definition form_of_line (AND : Conjoiner) (forms : trie form) (n : name) (line : flat_line) : option form :=
    match line with
    | AResult o operands => do fs <- traverse (get forms) operands; circuit o fs
    | _ =>
        do t <- type_of line; require is_type t && Nat.eqb (length (own_word n)) (type_width t);
        require match line with AState _ (Some first) _ => mem forms first || is_full t | _ => true end; Some (typed t (own_word n))
    end.

  Definition add_form AND (forms : trie form) '((n, line) : name * flat_line) : option (trie form) :=
    require negb (mem forms n); do f <- form_of_line AND forms n line; Some (put forms n f).

  Definition all_forms AND : option (trie form) := try_fold (add_form AND) (flat_lines M) Empty.

  Definition variable_nodes (e : name * flat_line) : list name := if type_of (snd e) then nodes_of (fst e) else [].

  Variable forms : trie form.

  Definition code_at (t : var_type) (n : name) : option word := do f <- get forms n; code_in t f.

  Definition latches_of_line '((n, line) : name * flat_line) : option (list latch) :=
    match line with
    | AState t first next =>
        do later <- code_at t next;
        match first with Some m => do ws <- code_at t m; latches_of (own_word n) later (Some ws) | None => latches_of (own_word n) later None end
    | _ => Some []
    end.

  Definition own_latches : option (list latch) := option_map (@concat _) (traverse latches_of_line (flat_lines M)).

  Variable ls : list latch.
  Notation AND := (listed_and (index_of gs)).
  Hypotheses (Forms : all_forms AND = Some forms) (Latches : own_latches = Some ls).
  Notation is_state n t first next := (In (n, AState t first next) (flat_lines M)).

  Definition extends (old new : trie form) : Prop := always (fun n f => get new n = Some f) old.

  Lemma lines_in_order :
    (forall n line, In (n, line) (flat_lines M) -> exists old f, extends old forms /\ form_of_line AND old n line = Some f /\ get forms n = Some f) /\
    forall P, (forall n line old f, In (n, line) (flat_lines M) -> extends old forms -> always P old -> form_of_line AND old n line = Some f -> P n f) -> always P forms.
  Proof.
    enough (H : forall lines start, try_fold (add_form AND) lines start = Some forms -> extends start forms /\
      (forall n line, In (n, line) lines -> exists old f, extends old forms /\ form_of_line AND old n line = Some f /\ get forms n = Some f) /\
      forall P, always P start -> (forall n line old f, In (n, line) lines -> extends old forms -> always P old -> form_of_line AND old n line = Some f -> P n f) -> always P forms).
    { destruct (H _ _ Forms) as (_ & ? & Ind). split; auto. intros P. apply Ind, always_empty. }
    induction lines as [|[n line] lines IH]; cbn [try_fold add_form]; intros start Run; [injection Run as ->; repeat split; unfold extends, always; easy|].
    destruct (mem start n) eqn:New; [discriminate|]. cbn [negb] in Run. destruct form_of_line as [f|] eqn:F; [|discriminate]. apply IH in Run as (Later & Lines & Ind).
    assert (Old : extends start forms).
    { intros m g G. apply Later. rewrite get_put. destruct (Pos.eqb_spec m n) as [->|]; auto. unfold mem in New. rewrite G in New. discriminate. }
    repeat split; auto.
    - intros m l [[= <- <-]|]; auto. exists start, f. repeat split; auto. apply Later. rewrite get_put, Pos.eqb_refl. auto.
    - intros P Start Step. simpl in Step. apply Ind; [apply always_put|]; eauto.
  Qed.

  Lemma variable_form old n line t f : type_of line = Some t -> form_of_line AND old n line = Some f ->
    f = typed t (own_word n) /\ is_type t = true /\ length (own_word n) = type_width t /\ forall m next, line = AState t (Some m) next -> mem old m || is_full t = true.
  Proof.
    destruct line; intros [= <-]; cbn [form_of_line type_of]; (destruct andb eqn:Ok; [apply andb_prop in Ok as [? ?%Nat.eqb_eq]|discriminate]); [|destruct first; [destruct orb eqn:?|]];
      intros [= <-]; repeat split; auto; congruence.
  Qed.

  Lemma variable_typed n line t : In (n, line) (flat_lines M) -> type_of line = Some t ->
    get forms n = Some (typed t (own_word n)) /\ is_type t = true /\ length (own_word n) = type_width t.
  Proof. intros (old & f & _ & F & G)%lines_in_order T. apply (variable_form _ _ _ _ _ T) in F as (<- & ? & ? & _). auto. Qed.

  Definition mirrored (v : flat_cycle) (c : cycle) (known : trie form) : Prop := always (fun n f => denotes (c := c) f (v n)) known.
  Definition related (v : flat_cycle) (c : cycle) : Prop := gates_hold gs c /\ mirrored v c forms.

  Lemma result_denoted v c old n o operands f : gates_hold gs c -> mirrored v c old -> form_of_line AND old n (AResult o operands) = Some f ->
    exists d, flat_meaning o (map v operands) = Some d /\ denotes (c := c) f d.
  Proof.
    intros Gates Old. cbn [form_of_line]. destruct traverse as [fs|] eqn:E; [|discriminate]. apply (circuit_correct (Sound := listed_and_conjoins _ _ Gates)).
    revert fs E. induction operands; simpl; intros; succeed; constructor; auto.
  Qed.

  Lemma variable_related v c n line t : related v c -> In (n, line) (flat_lines M) -> type_of line = Some t ->
    (0 <= num c (own_word n) <= last_code t)%Z /\ v n = value_at t (num c (own_word n)).
  Proof. intros [_ R] Line T. destruct (variable_typed _ _ _ Line T) as (G%R & Ok & L). apply (typed_denotes _ _ _ Ok L) in G. pose proof (num_range c (own_word n)). intuition. Qed.

  Lemma related_lines v c : related v c -> lines_hold M v.
  Proof.
    intros R n line Line. destruct line as [| |o operands]; try (eexists; apply (variable_related _ _ _ _ _ R Line eq_refl)).
    destruct R as [Gates R]. apply lines_in_order in Line as (old & f & Old & F & G%R). apply (result_denoted v c) in F as (d & -> & D); auto.
    - f_equal. eapply denotes_one; eauto.
    - intros ? ? ?%Old%R. auto.
  Qed.

  Lemma lines_related v (base : cycle) : ascending 1%positive gs = true -> NoDup (flat_map variable_nodes (flat_lines M)) ->
    (forall n, In n (flat_map variable_nodes (flat_lines M)) -> ~ In n (map output gs)) -> lines_hold M v ->
    exists c, related v c /\ forall n, ~ In n (flat_map variable_nodes (flat_lines M)) -> ~ In n (map output gs) -> c n = base n.
  Proof.
    intros Ascending Distinct NoGate Lines.
    destruct (words_spell variable_nodes (fun e z => forall t, type_of (snd e) = Some t -> (0 <= z <= last_code t)%Z /\ v (fst e) = value_at t z) _ base Distinct) as (leaves & Base & Spelled).
    { intros [n []] Line%Lines; try (exists 0%Z; discriminate); destruct Line as [z ?]; exists z; intros ? [= <-]; auto. }
    destruct (gates_settle _ _ leaves Ascending) as (c & Gates & Same). exists c. split; [split; auto|intros; rewrite Same; auto].
    apply lines_in_order. intros n line old f Line _ Old F. destruct (type_of line) as [t|] eqn:T.
    - destruct (Spelled _ c Line) as (z & Wanted & Spells); [intros m ?; apply Same; right; apply NoGate, in_flat_map; eauto|].
      destruct (variable_form _ _ _ _ _ T F) as (-> & Ok & L & _). unfold variable_nodes in Spells. cbn [fst snd] in *. rewrite T in Spells. destruct (Wanted _ T) as [? ->].
      apply typed_spelled; auto. rewrite <- L. unfold own_word, plain_word at 2. rewrite map_length. exact Spells.
    - destruct line; try discriminate. apply (result_denoted v c) in F as (d & E & ?); auto. rewrite (Lines _ _ Line) in E. congruence.
  Qed.

  Definition is_stepped (c d : cycle) : Prop := forall l, In l ls -> d (stored l) = level c (next l).
  Definition is_started (c : cycle) : Prop := forall l, In l ls -> forall s, reset l = Some s -> c (stored l) = level c s.

  Lemma all_latches (P : latch -> Prop) (Q : name -> var_type -> option name -> name -> Prop) :
    (forall n t first next own, is_state n t first next -> latches_of_line (n, AState t first next) = Some own -> (Q n t first next <-> forall l, In l own -> P l)) ->
    ((forall n t first next, is_state n t first next -> Q n t first next) <-> forall l, In l ls -> P l).
  Proof.
    intros Same. unfold own_latches in Latches. destruct traverse eqn:E; [injection Latches as <-|discriminate]. apply traverse_in in E as [Out Back]. split.
    - intros All k (own & ([n line] & E & Line)%Back & Has)%in_concat. destruct line; try (injection E as <-; easy). revert k Has. apply (Same _ _ _ _ _ Line E). auto.
    - intros All n t first next Line. destruct (Out _ Line) as (own & E & ?). apply (Same _ _ _ _ _ Line E). intros. apply All, in_concat. eauto.
  Qed.

  Lemma register_parts n t first next own : latches_of_line (n, AState t first next) = Some own -> exists later start,
    code_at t next = Some later /\ latches_of (own_word n) later start = Some own /\ match first with Some m => exists ws, start = Some ws /\ code_at t m = Some ws | None => start = None end.
  Proof. cbn [latches_of_line]. destruct code_at; [|discriminate]. destruct first; [destruct code_at; [|discriminate]|]; eauto 8. Qed.

  Lemma code_at_spec t n ws : code_at t n = Some ws -> get forms n = Some (typed t ws) /\ length ws = type_width t.
  Proof. unfold code_at. destruct get; [|discriminate]. intros [-> ?]%code_in_spec. auto. Qed.

  Lemma same_value v c v' c' n t first next m ws : related v c -> related v' c' -> is_state n t first next -> get forms m = Some (typed t ws) /\ length ws = type_width t ->
    (v n = v' m <-> read c (own_word n) = read c' ws).
  Proof.
    intros R [_ R'] Line [G%R' L]. destruct (variable_related _ _ _ _ _ R Line eq_refl) as [? ->], (variable_typed _ _ _ Line eq_refl) as (_ & Ok & Own).
    apply (typed_denotes _ _ _ Ok L) in G as [? ->]. pose proof (num_range c' ws). unfold read. rewrite L, Own.
    split; [intros ->%value_at_injective; auto; lia|intros [= ->]; auto].
  Qed.

  Lemma steps_related v c v' c' : related v c -> related v' c' -> (is_flat_step M v v' <-> is_stepped c c').
  Proof.
    intros R R'. apply all_latches. intros n t first next own Line (later & ? & Code%code_at_spec & E & _)%register_parts.
    rewrite (same_value _ _ _ _ _ _ _ _ _ _ R' R Line Code). symmetry. apply (latches_of_exact _ _ _ _ E c).
  Qed.

  Lemma started_codes c : is_started c <-> forall n t first next, is_state n t first next -> forall m ws, first = Some m -> code_at t m = Some ws -> read c (own_word n) = read c ws.
  Proof.
    symmetry. apply all_latches. intros n t first next own _ (later & start & _ & E & First)%register_parts. destruct (latches_of_exact _ _ _ _ E c) as [_ Resets]. split.
    - intros All l ? s. apply Resets; auto. intros ws ->. destruct first; [destruct First as (? & [= <-] & ?); eauto|discriminate].
    - intros All m ws -> Code. destruct First as (? & -> & ?). apply Resets; [eauto|congruence].
  Qed.

  Lemma has_latches e : In e (flat_lines M) -> exists own, latches_of_line e = Some own /\ incl own ls.
  Proof.
    unfold own_latches in Latches. destruct traverse eqn:E; [injection Latches as <-|discriminate]. intros (own & ? & ?)%(traverse_in E).
    exists own. split; auto. intros k ?. apply in_concat. eauto.
  Qed.

  Lemma first_has_code n t m next : is_state n t (Some m) next -> exists ws, code_at t m = Some ws.
  Proof. intros (? & (? & ? & _ & _ & ws & _ & ?)%register_parts & _)%has_latches. eauto. Qed.

  Lemma firsts_related v c : related v c -> ((forall n t m next, is_state n t (Some m) next -> v n = v m) <-> is_started c).
  Proof.
    intros R. rewrite started_codes. split.
    - intros All n t ? next Line m ws -> Code%code_at_spec. apply (same_value _ _ _ _ _ _ _ _ _ _ R R Line Code). eauto.
    - intros All n t m next Line. destruct (first_has_code _ _ _ _ Line) as [ws Code]. apply (same_value _ _ _ _ _ _ _ _ _ _ R R Line (code_at_spec _ _ _ Code)). eauto.
  Qed.

  Lemma same_codes c d : (forall n t first next, is_state n t first next -> read c (own_word n) = read d (own_word n)) <-> forall l, In l ls -> c (stored l) = d (stored l).
  Proof.
    apply all_latches. intros n t first next own _ (? & ? & _ & ->%latches_store & _)%register_parts. unfold plain_word. rewrite read_same, !map_map. apply map_ext_in_iff.
  Qed.

  Lemma states_related v c v' c' : related v c -> related v' c' ->
    ((forall n t first next, is_state n t first next -> v n = v' n) <-> forall l, In l ls -> c (stored l) = c' (stored l)).
  Proof.
    intros R R'. rewrite <- same_codes. split; intros All n t first next Line; destruct (variable_typed _ _ _ Line eq_refl) as (G & _ & L);
      apply (same_value _ _ _ _ _ _ _ _ _ _ R R' Line (conj G L)); eauto.
  Qed.

  (** Wires have values if no state variable has a spare code, save those that have just got their first values. *)
  Lemma values_exist c : gates_hold gs c ->
    (forall n t first next, is_state n t first next -> (num c (own_word n) <= last_code t)%Z \/ first <> None /\ is_started c) -> exists v, related v c.
  Proof.
    intros Gates Valid. assert (Chosen : forall known, always (fun _ f => exists d, denotes (c := c) f d) known -> exists v, mirrored v c known).
    { intros known All. apply (choice (fun n d => forall f, get known n = Some f -> denotes (c := c) f d)). intros n.
      destruct get eqn:G; [destruct (All _ _ G) as [d ?]; exists d; congruence|exists (ANumber 0); discriminate]. }
    destruct (Chosen forms) as [v ?]; [|exists v; split; auto]. apply lines_in_order. intros n line old f Line Extends Old F. destruct line as [w|t first next|].
    - apply (variable_form _ _ _ (Words w)) in F as (-> & _); auto. eexists. constructor. auto.
    - apply (variable_form _ _ _ t) in F as (-> & Ok & L & Earlier); auto. eexists. apply typed_denotes; auto. split; auto.
      destruct (Valid _ _ _ _ Line) as [|[? Started]]; auto. destruct first as [m|]; [|easy]. destruct (first_has_code _ _ _ _ Line) as [ws Code].
      destruct (orb_prop _ _ (Earlier _ _ eq_refl)) as [Before|Full%Z.leb_le]; [|pose proof (num_range c (own_word n)) as Range; rewrite L in Range; lia].
      injection (proj1 (started_codes c) Started _ _ _ _ Line _ _ eq_refl Code) as _ ->. apply code_at_spec in Code as [G W].
      unfold mem in Before. destruct (get old m) eqn:E; [|discriminate]. rewrite (Extends _ _ E) in G. injection G as ->.
      destruct (Old _ _ E) as [d D]. apply (typed_denotes _ _ _ Ok W) in D. tauto.
    - destruct (Chosen _ Old) as [v R]. destruct (result_denoted _ _ _ _ _ _ _ Gates R F) as (d & _ & ?). eauto.
  Qed.

  Lemma values_step v c c' : related v c -> gates_hold gs c' -> is_stepped c c' -> exists v', related v' c'.
  Proof.
    intros [_ R] Gates Stepped. apply values_exist; auto. intros n t first next Line. left.
    destruct (has_latches _ Line) as (own & (later & ? & [G%R L]%code_at_spec & E & _)%register_parts & Own), (variable_typed _ _ _ Line eq_refl) as (_ & Ok & _).
    injection (proj1 (proj1 (latches_of_exact _ _ _ _ E c) c') (fun l Has => Stepped l (Own l Has))) as _ ->. apply (typed_denotes _ _ _ Ok L) in G. tauto.
  Qed.

  Lemma values_stay v c c' : related v c -> gates_hold gs c' -> (forall l, In l ls -> c (stored l) = c' (stored l)) -> exists v', related v' c'.
  Proof.
    intros R Gates Same. apply values_exist; auto. intros n t first next Line. left.
    injection (proj2 (same_codes c c') Same _ _ _ _ Line) as <-. apply (variable_related _ _ _ _ _ R Line eq_refl).
  Qed.
End Registers.
