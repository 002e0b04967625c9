(** * A hierarchy or a realization is exact if each subsumption that no lemma gives fails at some world *)

From Cpdl Require Import Basics Map Literals Automata Terms Clauses Regions Graph Models.

(** The literal that a clause of at most two says implies the other. *)
Definition implication (ls : clause) : option (literal * literal) :=
  match ls with
  | [] => Some (truth, neg truth)
  | [Is t] => Some (truth, Is t)
  | [No t] => Some (Is t, neg truth)
  | [No s; Is t] | [Is t; No s] => Some (Is s, Is t)
  | _ => None
  end.

Definition consequences := by_literal (list literal).

Definition next_to (implied : consequences) (k : literal) : list literal :=
  match get_literal implied k with Some ls => ls | None => [] end.

Definition implications (lemmas : Dense.table clause) (keys : list key) : option consequences :=
  try_fold (fun implied key =>
              do ls <- Dense.get lemmas key; do (k, l) <- implication ls; Some (put_literal implied k (l :: next_to implied k)))
           keys no_literals.

(** The literals that chains of implications lead to. *)
Definition follow (implied : consequences) (starts : list literal) : option (list literal) :=
  repeat_until (fun '(seen, found, pending) =>
                  match pending with
                  | [] => inr found
                  | l :: pending =>
                      inl (if marked seen l then (seen, found, pending) else (mark seen l, l :: found, next_to implied l ++ pending))
                  end) (unmarked_keys tt, [], starts).

Lemma follow_keeps (P : literal -> Prop) implied starts found : follow implied starts = Some found ->
  (forall k l, In l (next_to implied k) -> P k -> P l) -> Forall P starts -> Forall P found.
Proof.
  intros E Next Starts. apply (repeat_until_keeps (fun '(_, found, pending) => Forall P found /\ Forall P pending) _ _ _ _ E); auto.
  intros [[seen old] [|l pending]] [Old Pending]; auto. inversion_clear Pending. destruct marked; auto.
  rewrite Forall_app, (Forall_forall _ (next_to _ _)). eauto 6.
Qed.

Fixpoint first_leaf (t : tree site) (R : region) : positive :=
  match t with
  | Leaf s => fst s
  | Fork l r => if is_empty (first_half R) then first_leaf r (second_half R) else first_leaf l (first_half R)
  end.

Definition some_site (G : graph) (R : region) : option positive :=
  require negb (is_empty R);
  let w := first_leaf (sites G) R in require member R w && Pos.eqb (fst (leaf_at (sites G) w)) w; Some w.

(** The classes that hold at each site, each with its literal. A class is filed at the highest nodes of the tree that its region covers. *)
Definition site_classes := Dense.table (list (name * literal)).

Fixpoint file_along (c : name * literal) (t : tree site) (R : region) (node : key) (table : site_classes) : site_classes :=
  match R, t with
  | Nowhere, _ => table
  | Split a b, Fork l r => file_along c r b (odd_key node) (file_along c l a (even_key node) table)
  | _, _ => Dense.file table node c
  end.

Fixpoint filed_above (table : site_classes) (t : tree site) (w : positive) (node : key) : list (name * literal) :=
  Dense.under table node ++
  match t, w with
  | Leaf _, _ => []
  | Fork _ r, xI w => filed_above table r w (odd_key node)
  | Fork l _, xO w => filed_above table l w (even_key node)
  | Fork l _, xH => filed_above table l xH (even_key node)
  end.

Definition classes_by_site (all : list (name * literal)) (e : evidence) : site_classes :=
  fold_left (fun table c => file_along c (sites (graph_shown e)) (extent_shown e (Proposition (fst c))) (key_of 1) table) all Dense.blank.

Definition files_more (old new : site_classes) := forall node, incl (Dense.under old node) (Dense.under new node).

Lemma filing_adds c t : forall R node table, files_more table (file_along c t R node table).
Proof. induction t as [|l L r R']; intros [] node table k d ?; cbn [file_along]; rewrite ?Dense.in_file; auto. apply R', L. auto. Qed.

Lemma filed_stays old new t c : files_more old new -> forall w node, In c (filed_above old t w node) -> In c (filed_above new t w node).
Proof. intros More. induction t; intros [] node; cbn [filed_above]; rewrite !in_app_iff; intros [?%More|]; auto. Qed.

Lemma is_filed c t : forall R w node table, member R w = true -> In c (filed_above (file_along c t R node table) t w node).
Proof.
  induction t as [|l L r R']; intros [| |first second] w node table Has; try discriminate; cbn [file_along filed_above]; rewrite in_app_iff, ?Dense.in_file; auto.
  right. destruct w; [auto|eapply filed_stays; [apply filing_adds|auto]..].
Qed.

Lemma in_classes_by_site all e w c : In c all -> member (extent_shown e (Proposition (fst c))) w = true ->
  In c (filed_above (classes_by_site all e) (sites (graph_shown e)) w (key_of 1)).
Proof.
  unfold classes_by_site. rewrite <- fold_left_rev_right, in_rev. induction (rev all); [easy|]. cbn [fold_right].
  intros [->|] ?; [apply is_filed|eapply filed_stays; [apply filing_adds|]]; auto.
Qed.

Section Rows.
  Variables (T : terms) (named : by_literal name) (implied : consequences) (shown : list (evidence * site_classes)).

  (** The classes of the first world that has the subject. It refutes all the others. *)
  Fixpoint candidates (subject : evidence -> region) (es : list (evidence * site_classes)) : option (list (name * literal)) :=
    match es with
    | [] => None
    | (e, by_site) :: es =>
        match some_site (graph_shown e) (subject e) with Some w => Some (filed_above by_site (sites (graph_shown e)) w (key_of 1)) | None => candidates subject es end
    end.

  Definition is_refuted (subject : evidence -> region) (c : name) : bool :=
    existsb (fun '(e, _) => if some_site (graph_shown e) (minus (subject e) (extent_shown e (Proposition c))) then true else false) shown.

  Definition classes_above (l : literal) (subject : evidence -> region) : option (option (list name)) :=
    do above <- follow implied [l; truth];
    match candidates subject shown with
    | None => require existsb (literal_eqb (neg truth)) above; Some None
    | Some cs =>
        let proved := marks above in
        require forallb (fun '(c, l) => marked proved l || is_refuted subject c) cs; Some (Some (choose (get_literal named) above))
    end.

  Definition row_of (a : atom) : option row :=
    do l <- term T (TAtom a); do above <- classes_above l (fun e => extent_shown e a); Some (a, above).
End Rows.

Definition with_literals (T : terms) : list name -> option (list (name * literal)) :=
  traverse (fun c => do l <- term T (TAtom (Proposition c)); Some (c, l)).

Definition by_their_literals (all : list (name * literal)) : by_literal name := fold_right (fun c named => put_literal named (snd c) (fst c)) no_literals all.

Lemma by_their_literals_exact all l : match get_literal (by_their_literals all) l with Some c => In (c, l) all | None => forall c, ~ In (c, l) all end.
Proof.
  induction all as [|[c k] all IH]; [intros ? []|]. cbn [by_their_literals fold_right fst snd In]. rewrite get_put_literal.
  destruct (literal_eqb_spec l k) as [->|]; auto. fold (by_their_literals all). destruct get_literal; [auto|intros d [[=]|[]%IH]; congruence].
Qed.

(** With [and_true], the format also asks for the classes of [true]. No row reports them. *)
Definition check_rows T (all : list name) lemmas keys (es : list evidence) (subjects : list atom) (and_true : bool) :=
  do implied <- implications lemmas keys;
  do all <- with_literals T all;
  let named := by_their_literals all in
  let shown := map (fun e => (e, classes_by_site all e)) es in
  require negb and_true || (if classes_above named implied shown truth (fun _ => Everywhere) then true else false);
  traverse (row_of T named implied shown) subjects.

Definition classes_among (all : list name) (rows : list row) : list name :=
  filter (mem (set_of id (flat_map (fun r => match snd r with Some above => above | None => [] end) rows))) all.

Lemma in_classes_among P rows a above c : Forall (is_exact P) rows -> In (a, Some above) rows -> In c above ->
  In c (classes_among (classes P) rows).
Proof.
  rewrite Forall_forall. intros Exact Row Above. apply filter_In. split; [apply (Exact _ Row), Above|].
  apply mem_set_of. exists c. rewrite in_flat_map. eauto.
Qed.

Section Sound.
  Variables (P : problem) (T : terms) (lemmas : Dense.table clause) (es : list evidence).
  Hypothesis Proved : forall M, is_model P M -> exists V, Interprets M T V /\ Dense.always (fun _ => valid V) lemmas.
  Hypothesis Shown : Forall (shows P) es.

  Lemma implications_sound M V keys implied k l x : Interprets M T V -> Dense.always (fun _ => valid V) lemmas ->
    implications lemmas keys = Some implied -> In l (next_to implied k) -> here V k x -> here V l x.
  Proof.
    intros Sound Valid E. pattern implied. eapply try_fold_keeps; [|exact E|].
    2: { cbn beta. unfold next_to. rewrite get_no_literals. intros []. }
    clear E. cbn beta. intros old key new H Old. destruct Dense.get as [ls|] eqn:G; [|discriminate].
    destruct (Valid _ _ G x x) as (j & Hj & Holds). destruct implication as [[from to]|] eqn:I; [injection H as <-|discriminate].
    unfold next_to at 1. rewrite get_put_literal. destruct (literal_eqb_spec k from) as [<-|]; auto. intros [->|]; auto.
    clear Old. unfold implication, here in *. succeed; simpl in *; intuition (subst; simpl in *; tauto).
  Qed.

  Lemma some_site_sound e R w : In e es -> some_site (graph_shown e) R = Some w ->
    is_site (graph_shown e) w /\ member R w = true /\
    exists M x, is_model P M /\ forall a, has M a x <-> member (extent_shown e a) w = true.
  Proof.
    intros (_ & M & ? & _ & Copy)%(proj1 (Forall_forall _ _) Shown). unfold some_site. destruct is_empty; [discriminate|].
    simpl. destruct (_ && _) eqn:E; [intros [= <-]|discriminate]. apply andb_prop in E as [? Site%Pos.eqb_eq].
    destruct (Copy _ Site). eauto 6.
  Qed.

  Variable all : list (name * literal).
  Hypothesis Literals : with_literals T (classes P) = Some all.

  Lemma in_literals c l : In (c, l) all <-> In c (classes P) /\ term T (TAtom (Proposition c)) = Some l.
  Proof.
    destruct (traverse_in Literals) as [Out Back]. split; [intros (d & ? & ?)%Back; succeed; auto|].
    intros [(? & E & ?)%Out L]. rewrite L in E. congruence.
  Qed.

  Let shown := map (fun e => (e, classes_by_site all e)) es.

  Lemma candidates_sound a cs : candidates (fun e => extent_shown e a) shown = Some cs ->
    exists M x, is_model P M /\ has M a x /\ forall c l, In (c, l) all -> has M (Proposition c) x -> In (c, l) cs.
  Proof.
    unfold shown. generalize (incl_refl es). generalize es at 1 3 as rest.
    induction rest as [|e rest IH]; [discriminate|]. intros [He ?]%incl_cons_inv. cbn [map candidates].
    destruct some_site as [w|] eqn:E; [intros [= <-]|auto]. apply some_site_sound in E as (? & ? & M & x & ? & Has); auto.
    exists M, x. setoid_rewrite Has. split; auto. split; auto. intros c l ? ?. apply in_classes_by_site; auto.
  Qed.

  Lemma row_sound keys implied a r : implications lemmas keys = Some implied ->
    row_of T (by_their_literals all) implied shown a = Some r -> fst r = a /\ is_exact P r.
  Proof.
    intros Implied. unfold row_of, classes_above. destruct term as [l|] eqn:L; [|discriminate].
    destruct follow as [above|] eqn:E; [|discriminate].
    assert (Above : forall k M x, In k above -> is_model P M -> has M a x -> exists V, Interprets M T V /\ here V k x).
    { intros k M x Reach (V & Sound & ?)%Proved ?. exists V. split; auto.
      revert k Reach. apply Forall_forall, (follow_keeps _ _ _ _ E); [eauto using implications_sound|].
      repeat constructor; [apply (term_means _ _ L); auto|apply truth_holds]. }
    assert (Only : forall M x, (forall f, In f [Atom a] -> holds M f x) <-> has M a x).
    { split; [intros H; apply (H (Atom a)); left; auto|intros ? ? [<-|[]]; auto]. }
    destruct candidates as [cs|] eqn:C.
    - destruct forallb eqn:All; [intros [= <-]|discriminate]. apply candidates_sound in C as (M & x & Model & Has & Cs).
      split; auto. split; [exists M, x; rewrite Only; auto|]. intros c. split.
      + intros (k & Hk & K)%in_choose. pose proof (by_their_literals_exact all k) as Own. rewrite K in Own. apply in_literals in Own as [? Own]. split; auto.
        intros N y ? ?%Only. destruct (Above _ N y Hk) as (V & Sound & ?); auto. apply (term_means _ _ Own y y). auto.
      + intros [Class Entails]. destruct (proj1 (traverse_in Literals) _ Class) as (? & Own & Listed). destruct (term T (TAtom (Proposition c))) as [k|] eqn:K; [injection Own as <-|discriminate].
        assert (Hc : In (c, k) cs) by (apply Cs, Entails, Only; auto).
        apply (forallb_in All), orb_prop in Hc as [Hc%marked_marks|([e ?] & (? & [= -> _] & He)%in_map_iff & H)%existsb_exists].
        { apply in_choose. exists k. split; auto. pose proof (by_their_literals_exact all k) as Own. destruct get_literal as [d|]; [|destruct (Own _ Listed)].
          apply in_literals in Own as [_ Own]. destruct (Proved _ Model) as (V & Sound & _). unfold term in K, Own. succeed. apply find_node in Heqo, Heqo0. congruence. }
        destruct some_site as [w|] eqn:W; [|discriminate]. apply some_site_sound in W as (_ & W & N & y & ? & Atoms); auto.
        rewrite member_minus in W. apply andb_prop in W as [?%Atoms Lacks].
        rewrite (proj1 (Atoms _)) in Lacks; [discriminate|]. apply Entails, Only; auto.
    - destruct existsb eqn:Never; [intros [= <-]|discriminate]. apply (existsb_detects _ _ _ literal_detects) in Never.
      split; auto. intros (M & x & ? & ?%Only). destruct (Above _ M x Never) as (V & Sound & []); auto. apply truth_holds.
  Qed.

End Sound.

Theorem rows_sound P T lemmas es : (forall M, is_model P M -> exists V, Interprets M T V /\ Dense.always (fun _ => valid V) lemmas) -> Forall (shows P) es ->
  forall keys subjects and_true rows, check_rows T (classes P) lemmas keys es subjects and_true = Some rows -> map fst rows = subjects /\ Forall (is_exact P) rows.
Proof.
  intros Proved Shown keys subjects and_true rows. unfold check_rows. destruct implications eqn:Implied; [|discriminate].
  destruct with_literals eqn:Literals; [|discriminate]. destruct (_ || _); [|discriminate]. revert rows.
  induction subjects as [|a subjects IH]; cbn [traverse]; [intros ? [= <-]; auto|].
  destruct row_of eqn:R; [|discriminate]. destruct traverse; [intros ? [= <-]|discriminate].
  destruct (IH _ eq_refl) as [<- ?], (row_sound _ _ _ _ Proved Shown _ Literals _ _ _ _ Implied R) as [<- ?]. auto.
Qed.
