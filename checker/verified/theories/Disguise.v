(** * CTL that is LTL in disguise, as [formats/src/system/linear.rs] finds it

    After Maidl, The Common Fragment of CTL and LTL. *)

From Coq Require Import Arith.
From Cpdl Require Import Basics Map Tables Systems Time Branching Paths Circuits Demands Product Wires States.

(** The formula without its quantifiers. *)
Fixpoint along (r : trace) (f : ctl) (t : nat) : Prop :=
  match f with
  | Here s => level (r t) s = true
  | CNot f => ~ along r f t
  | CAnd f g => along r f t /\ along r g t
  | EX f => along r f (S t)
  | EU f g => exists u, along r g (u + t) /\ forall v, v < u -> along r f (v + t)
  | EG f => forall u, along r f (u + t)
  end.

Fixpoint is_boolean (f : ctl) : Prop :=
  match f with Here _ => True | CNot f => is_boolean f | CAnd f g => is_boolean f /\ is_boolean g | _ => False end.

(** Wherever [f] has the value [v], one fair path shows that. *)
Fixpoint is_shown (v : bool) (f : ctl) : Prop :=
  match f, v with
  | Here _, _ => True
  | CNot f, _ => is_shown (negb v) f
  | CAnd f g, _ => is_shown v f /\ is_shown v g /\ (v = true -> is_boolean f \/ is_boolean g)
  | EX f, true => is_shown true f
  | EU f g, true => is_boolean f /\ is_shown true g
  | EG f, true => is_boolean f
  | _, false => False
  end.

Lemma along_after c r f : forall t, along (after_cycle c r) f (S t) <-> along r f t.
Proof.
  induction f; intros t; simpl; try setoid_rewrite Nat.add_succ_r; try setoid_rewrite IHf; try setoid_rewrite IHf1; try setoid_rewrite IHf2; reflexivity.
Qed.

Section Shown.
  Variable N : netlist.

  Lemma boolean_along r f t : is_boolean f -> (along r f t <-> holds_in N (r t) f).
  Proof. induction f; simpl; tauto. Qed.

  Lemma path_shows r f : is_fair_path N r -> forall v t, is_shown v f -> is v (along r f t) -> is v (holds_in N (r t) f).
  Proof.
    intros Path. induction f as [s|f IH|f IHf g IHg|f IH|f _ g IH|f _]; intros v t Shown; auto; [cbn [along holds_in]; rewrite !is_not; apply IH, Shown|..].
    { specialize (IHf v t). specialize (IHg v t). cases (along r f t); destruct v; simpl in *; tauto. }
    all: destruct v; [|easy]; simpl in *; intros Along; exists (fun u => r (u + t)); (split; [apply path_later, Path|]).
    - apply (IH true); auto.
    - destruct Along as (u & ? & ?), Shown. exists u. split; [apply (IH true); auto|]. intros. apply boolean_along; auto.
    - intros u. apply boolean_along; auto.
  Qed.

  Lemma boolean_kept f r r' t : is_boolean f -> about_states N f -> is_fair_path N r -> path_from N (r t) r' -> holds_in N (r t) f -> along r' f 0.
  Proof. intros ? ? ? [] Holds. apply boolean_along; auto. revert Holds. apply holds_in_state; auto using path_gates, same_state_sym. Qed.

  Lemma some_path_shows f : about_states N f -> forall v r t, is_fair_path N r -> is_shown v f -> is v (holds_in N (r t) f) ->
    exists r', path_from N (r t) r' /\ is v (along r' f 0).
  Proof.
    induction f as [s|f IH|f IHf g IHg|f IH|f _ g IH|f _]; intros About v r t Path Shown Holds.
    - exists (fun u => r (u + t)). auto using path_later.
    - apply is_not in Holds. destruct (IH About _ r t Path Shown Holds) as (r' & ? & ?%is_not). eauto.
    - destruct About as [AboutF AboutG], Shown as (F & G & Either). specialize (IHf AboutF v r t Path F). specialize (IHg AboutG v r t Path G).
      destruct v; simpl in *.
      + destruct Holds, Either; auto; [destruct IHg as (r' & ? & ?)|destruct IHf as (r' & ? & ?)]; eauto 6 using boolean_kept.
      + apply not_and_or in Holds as [(r' & ? & ?)%IHf|(r' & ? & ?)%IHg]; exists r'; tauto.
    - destruct v; [|easy]. destruct Holds as (p & [P ?] & Next). destruct (IH About true p 1 P Shown Next) as (r' & From & ?).
      exists (after_cycle (p 0) r'). split; [apply (path_before _ _ _ (p 1)); auto; apply P|apply along_after; auto].
    - destruct v; [|easy]. destruct Holds as (p & [P Same] & u & Goal & Before), About as [AboutF AboutG], Shown as [Boolean Shown].
      enough (exists r', path_from N (p 0) r' /\ along r' (EU f g) 0) as (r' & [] & ?) by (exists r'; repeat (split; eauto using same_state_trans)).
      clear Same. revert p P Goal Before. induction u as [|u IHu]; intros p P Goal Before.
      { destruct (IH AboutG true p 0 P Shown Goal) as (r' & ? & ?). exists r'. split; auto. exists 0. split; [auto|lia]. }
      destruct (IHu (fun t => p (S t))) as (r' & From & k & ? & Earlier); [apply path_tail, P|auto|auto with arith|].
      exists (after_cycle (p 0) r'). split; [apply (path_before _ _ _ (p 1)); auto using same_state_refl; apply P|].
      exists (S k). split; [apply along_after; auto|]. intros [|j] ?; [apply boolean_along, Before|apply along_after, Earlier]; auto; lia.
    - destruct v; [|easy]. destruct Holds as (p & ? & ?). exists p. split; auto. intros u. apply boolean_along; auto.
  Qed.

  Theorem disguise_exact f : about_states N f -> resets_about_state N -> is_shown false f -> (has_ctl N f <-> forall r, is_fair_run N r -> along r f 0).
  Proof.
    intros About Resets Shown. split; intros All r Run; apply NNPP; intros Fails.
    - apply (path_shows r f (proj2 Run) false 0 Shown Fails), All, Run.
    - destruct Run as [First Path]. destruct (some_path_shows f About false r 0 Path Shown Fails) as (r' & [] & Shows).
      apply Shows, All. split; auto. apply (first_in_state N (r 0)); auto using path_gates.
  Qed.
End Shown.

(** Hints: a formula of LTL, each subformula's twin in it, and which subformulas are Boolean or shown by a path. *)
Record disguise := {
  linear_subformulas : list (name * operator);
  twin : name -> name;
  said_boolean : name -> bool;
  said_shown : name -> bool -> bool
}.

Section Hints.
  Variables (H : disguise) (op : name -> connective) (linear : name -> operator).

  Definition negates (m n : name) : bool :=
    match linear m, linear n with ONow s, ONow t => signal_eqb s (opposite t) | _, _ => false end
    || match linear m with ONot k => Pos.eqb k n | _ => false end || match linear n with ONot k => Pos.eqb k m | _ => false end.

  Definition is_twin (n : name) : bool :=
    match op n, linear (twin H n) with
    | KHere s, ONow t => signal_eqb s t
    | KNot f, _ => negates (twin H n) (twin H f)
    | KAnd f g, OAnd f' g' | KUntil f g, OUntil f' g' => Pos.eqb f' (twin H f) && Pos.eqb g' (twin H g)
    | KNext f, ONext f' => Pos.eqb f' (twin H f)
    | KAlways f, ONot u => match linear u with OUntil t g => is_constant_true linear t && negates g (twin H f) | _ => false end
    | _, _ => false
    end.

  Definition is_rightly_said (n : name) : bool :=
    let boolean := said_boolean H in let shown := said_shown H in
    implb (boolean n) match op n with KHere _ => true | KNot f => boolean f | KAnd f g => boolean f && boolean g | _ => false end &&
    forallb (fun v => implb (shown n v)
      match op n with
      | KHere _ => true
      | KNot f => shown f (negb v)
      | KAnd f g => shown f v && shown g v && implb v (boolean f || boolean g)
      | KNext f => v && shown f true
      | KUntil f g => v && boolean f && shown g true
      | KAlways f => v && boolean f
      end) [true; false].

  Variables (F : name -> ctl) (L : name -> ltl).
  Hypotheses (Spelled : forall n, F n = apply_connective F (op n)) (Linear : forall n, L n = apply_operator L (linear n)).

  Lemma negates_sound r m n t : negates m n = true -> (true_at r (L m) t <-> ~ true_at r (L n) t).
  Proof.
    assert (Under : forall m n, match linear m with ONot k => Pos.eqb k n | _ => false end = true -> (true_at r (L m) t <-> ~ true_at r (L n) t)).
    { intros a b. rewrite (Linear a). destruct (linear a); try discriminate. intros ->%Pos.eqb_eq. reflexivity. }
    unfold negates. intros [[Opposite|?%Under]%orb_prop|?%Under]%orb_prop; [clear Under|auto|cases (true_at r (L m) t); tauto].
    rewrite (Linear m), (Linear n). destruct (linear m), (linear n); try discriminate. apply signal_detects in Opposite as ->.
    simpl. rewrite level_opposite. destruct level; simpl; intuition discriminate.
  Qed.

  Definition agrees (n : name) : Prop :=
    (forall r t, true_at r (L (twin H n)) t <-> along r (F n) t) /\
    (said_boolean H n = true -> is_boolean (F n)) /\ forall v, said_shown H n v = true -> is_shown v (F n).

  Lemma agrees_next n : is_twin n = true -> is_rightly_said n = true -> Forall agrees (parts (op n)) -> agrees n.
  Proof.
    unfold is_twin, is_rightly_said. intros Twin [Boolean Shown]%andb_prop Parts. unfold agrees at 1. rewrite (Spelled n). split.
    - clear Boolean Shown. intros r t. destruct (op n) as [s|f|f g|f|f g|f]; cbn [parts apply_connective along] in *;
        try apply Forall_cons_iff in Parts as [[Ff _] Parts]; try apply Forall_cons_iff in Parts as [[Fg _] _];
        try setoid_rewrite <- Ff; try setoid_rewrite <- Fg; try apply negates_sound, Twin;
        rewrite (Linear (twin H n)); destruct (linear (twin H n)) as [|u| | | | |]; try discriminate; cbn [apply_operator true_at].
      + apply signal_detects in Twin as <-. reflexivity.
      + apply andb_prop in Twin as [->%Pos.eqb_eq ->%Pos.eqb_eq]. reflexivity.
      + apply Pos.eqb_eq in Twin as ->. reflexivity.
      + apply andb_prop in Twin as [->%Pos.eqb_eq ->%Pos.eqb_eq]. split.
        * intros (u & (k & -> & _)%Nat.le_exists_sub & ? & Before). exists k. split; auto. intros. apply Before. lia.
        * intros (k & ? & Before). exists (k + t). repeat split; auto; [lia|]. intros v [(j & -> & _)%Nat.le_exists_sub ?]. apply Before. lia.
      + rewrite (Linear u). destruct (linear u) as [| | | |a g| |]; try discriminate. apply andb_prop in Twin as [Always Negates].
        cbn [apply_operator true_at]. setoid_rewrite (fun t => negates_sound r _ _ t Negates). unfold is_constant_true in Always.
        rewrite (Linear a). destruct (linear a) as [[[]| |]| | | | | |]; try discriminate. split.
        * intros Never k. apply NNPP. intros ?. apply Never. exists (k + t). repeat split; auto. lia.
        * intros All (v & (k & -> & _)%Nat.le_exists_sub & Fails & _). auto.
    - clear Twin. assert (Each := fun v => forallb_in (x := v) Shown ltac:(destruct v; simpl; auto)). clear Shown. cbv beta in Each.
      split; [intros Said; rewrite Said in Boolean; clear Each|intros v Said; specialize (Each v); rewrite Said in Each; clear Boolean; destruct v];
        destruct (op n); cbn [parts implb negb andb] in *; try discriminate;
        try apply Forall_cons_iff in Parts as [(_ & ? & ?) Parts]; try apply Forall_cons_iff in Parts as [(_ & ? & ?) _];
        simpl; succeed; repeat split; auto; try discriminate. intros _. match goal with E : _ || _ = true |- _ => apply orb_prop in E as []; auto end.
  Qed.
End Hints.

Definition as_linear (N : netlist) (subformulas : list (name * connective)) (whole : name) (H : disguise) : option property :=
  do table <- table_of parts subformulas; do linear <- table_of operands (linear_subformulas H);
  require reads_only_states N table && mem table whole && said_shown H whole false;
  require forallb (fun n => is_twin H (connective_in table) (operator_in linear) n && is_rightly_said H (connective_in table) n) (map fst subformulas);
  Some (Linear (linear_subformulas H) (twin H whole)).

Theorem as_linear_correct N subformulas whole H p : as_linear N subformulas whole H = Some p ->
  (has_property N p <-> has_ctl N (ctl_named subformulas whole)).
Proof.
  unfold as_linear. destruct (table_of parts _) as [table|] eqn:T; [|discriminate]. destruct (table_of operands _) as [linear|] eqn:L; [|discriminate].
  destruct (_ && _) eqn:Whole; [|discriminate]. destruct forallb eqn:Checked; intros [= <-].
  apply andb_prop in Whole as [[States Whole]%andb_prop Shown]. apply ctl_spelled in T as [Listed S]. apply ltl_spelled in L as [_ [Linear _ _]].
  destruct (only_states _ _ _ S States) as [Resets About], S as [Spelled Parts Ordered].
  assert (Agrees : forall n : name, mem table n = true -> agrees H (ctl_named subformulas) (ltl_named (linear_subformulas H)) n).
  { intros n. induction n as [n IH] using Ordered. intros [Twin Said]%Listed%(forallb_in Checked)%andb_prop.
    apply (agrees_next _ _ _ _ _ Spelled Linear n Twin Said), Forall_forall. eauto. }
  destruct (Agrees _ Whole) as (Same & _ & Is). rewrite disguise_exact by auto. cbn [has_property]. setoid_rewrite Same. reflexivity.
Qed.
