(** * A path that meets each of some goals again and again

    From here on the proofs use Hilbert's choice, to turn a structure's worlds into cycles and its steps into a run. *)

From Coq Require Import Arith Relation_Operators Operators_Properties ClassicalEpsilon.
From Cpdl Require Import Basics.

Definition decide (P : Prop) : bool := if excluded_middle_informative P then true else false.

(** [P] has the truth value [v]. *)
Definition is (v : bool) (P : Prop) : Prop := if v then P else ~ P.

Lemma decide_is v P : decide P = v <-> is v P.
Proof. unfold decide. destruct excluded_middle_informative, v; simpl; intuition discriminate. Qed.

Lemma decide_spec P : reflect P (decide P).
Proof. unfold decide. destruct excluded_middle_informative; constructor; auto. Qed.

Section Paths.
  Context {W G : Type} (R : W -> W -> Prop) (Meets : G -> W -> Prop).

  Lemma finite_path x y : clos_refl_trans _ R x y ->
    exists last p, p 0 = x /\ p last = y /\ forall t, t < last -> R (p t) (p (S t)).
  Proof.
    intros H%clos_rt_rt1n. induction H as [x|x y z Step _ (last & p & <- & End & Steps)].
    - exists 0, (fun _ => x). repeat split. lia.
    - exists (S last), (fun t => match t with O => x | S t => p t end). repeat split; auto.
      intros [|t] ?; auto with arith.
  Qed.

  Fixpoint chain (x : W) (ys : list W) : Prop :=
    match ys with [] => True | y :: ys => R x y /\ chain y ys end.

  Lemma chain_before x y ys : clos_refl_trans _ R x y -> chain y ys -> exists zs, chain x zs /\ incl (y :: ys) (x :: zs).
  Proof.
    intros H%clos_rt_rt1n Chain. induction H as [x|x y z Step _ IH]; [eauto using incl_refl|].
    destruct (IH Chain) as (zs & ? & ?). exists (y :: zs). simpl. auto using incl_tl.
  Qed.

  Variables (Good : W -> Prop) (goals : list G).
  Hypotheses (Closed : forall x y, Good x -> R x y -> Good y) (Some_goal : goals <> []).
  Hypothesis Ahead : forall x g, Good x -> In g goals -> exists y z, R x y /\ clos_refl_trans _ R y z /\ Meets g z.

  Lemma tour gs : incl gs goals -> forall x, Good x ->
    exists ys, chain x ys /\ forall g, In g gs -> exists y, In y ys /\ Meets g y.
  Proof.
    induction gs as [|g gs IH]; intros Sub x X; [exists []; simpl; tauto|]. apply incl_cons_inv in Sub as [Hg Sub].
    destruct (Ahead x g X Hg) as (y & z & Step & Steps & Met).
    assert (Z : Good z) by (apply (Closed _ _ X) in Step; clear Met; induction Steps; eauto).
    destruct (IH Sub z Z) as (ys & Chain & All). destruct (chain_before _ _ _ Steps Chain) as (zs & ? & Incl).
    exists (y :: zs). split; [simpl; auto|]. intros h [<-|(w & ? & ?)%All]; [exists z|exists w]; split; auto; apply Incl; simpl; auto.
  Qed.

  (** It goes on one tour after another. *)
  Lemma fair_path x : Good x -> exists p, p 0 = x /\ (forall t, R (p t) (p (S t))) /\
    forall g t, In g goals -> exists u, t <= u /\ Meets g (p u).
  Proof.
    intros X.
    destruct (choice (fun x ys => Good x -> chain x ys /\ forall g, In g goals -> exists y, In y ys /\ Meets g y)) as [plan Plan].
    { intros y. cases (Good y); [destruct (tour goals (incl_refl _) y); eauto|exists []; tauto]. }
    pose (ahead (s : W * list W) := match snd s with [] => plan (fst s) | ys => ys end).
    pose (move s := match ahead s with [] => s | y :: ys => (y, ys) end).
    pose (state t := Nat.iter t move (x, [])).
    assert (Move : forall s, Good (fst s) /\ chain (fst s) (snd s) -> R (fst s) (fst (move s)) /\ chain (fst (move s)) (snd (move s))).
    { intros [y [|]] [Y ?]; auto. unfold move, ahead. simpl in *. destruct (Plan y Y) as [? All].
      destruct (plan y); auto. destruct goals as [|g]; [easy|]. destruct (All g) as (? & [] & _). simpl. auto. }
    assert (Keeps : forall t, Good (fst (state t)) /\ chain (fst (state t)) (snd (state t))).
    { induction t as [|t IH]; [simpl; auto|]. destruct (Move _ IH), IH. split; eauto. }
    assert (Follows : forall ys t, snd (state t) = ys ->
      (exists u, t <= u /\ snd (state u) = []) /\ forall y, In y ys -> exists u, t <= u /\ fst (state u) = y).
    { induction ys as [|y ys IH]; intros t E; [split; [eauto|intros ? []]|].
      assert (N : state (S t) = (y, ys)) by (change (move (state t) = (y, ys)); unfold move, ahead; rewrite E; auto).
      destruct (IH (S t)) as [(u & ? & ?) All]; [rewrite N; auto|]. split; [exists u; auto with arith|].
      intros z [<-|(v & ? & ?)%All]; [exists (S t); rewrite N|exists v]; auto with arith. }
    exists (fun t => fst (state t)). repeat apply conj; auto; [intros t; apply (Move _ (Keeps t))|].
    intros g t Hg. destruct (Follows _ t eq_refl) as [(u & ? & E) _].
    destruct (Plan _ (proj1 (Keeps u))) as [_ All]. destruct (All g Hg) as (y & Hy & Met).
    destruct (plan (fst (state u))) as [|z zs] eqn:P; [easy|].
    assert (N : state (S u) = (z, zs)) by (change (move (state u) = (z, zs)); unfold move, ahead; rewrite E, P; auto).
    destruct Hy as [<-|Hy]; [exists (S u); rewrite N; auto|].
    apply (Follows zs (S u)) in Hy as (v & ? & <-); [exists v; split; [lia|auto]|rewrite N; auto].
  Qed.
End Paths.
