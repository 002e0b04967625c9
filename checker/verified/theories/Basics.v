(** * Notations, tactics and list functions that every file uses *)

From Coq Require Export Bool NArith PArith List Lia Classical_Prop Setoid.
Export ListNotations.
From Cpdl Require Export Spec.

Notation "'do' x <- e ; k" := (match e with Some x => k | None => None end)
  (at level 200, x pattern, e at level 100, k at level 200).
Notation "'require' b ; k" := (if b then k else None) (at level 200, b at level 100, k at level 200).
(** The same as [do], for a test that fails if [e] does. *)
Notation "'given' x <- e ; k" := (match e with Some x => k | None => false end)
  (at level 200, x pattern, e at level 100, k at level 200).

(** Takes apart every hypothesis that says that a computation succeeded. *)
Ltac succeed :=
  repeat match goal with
  | H : Some _ = Some _ |- _ => injection H; clear H; intros; subst
  | H : None = Some _ |- _ => discriminate H
  | H : false = true |- _ => discriminate H
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : (_, _) = (_, _) |- _ => injection H; clear H; intros; subst
  | H : match ?e with _ => _ end = Some _ |- _ => destruct e eqn:?; try discriminate H
  | H : match ?e with _ => _ end = true |- _ => destruct e eqn:?; try discriminate H
  end.

Ltac cases P := destruct (classic P).

(** A test of equality that is right whenever it says yes. *)
Definition detects {A} (eqb : A -> A -> bool) := forall a b, eqb a b = true -> a = b.

Lemma pos_detects : detects Pos.eqb.
Proof. intros a b. apply Pos.eqb_eq. Qed.

Fixpoint list_eqb {A} (eqb : A -> A -> bool) (xs ys : list A) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => eqb x y && list_eqb eqb xs ys
  | _, _ => false
  end.

Lemma list_detects {A} (eqb : A -> A -> bool) : detects eqb -> detects (list_eqb eqb).
Proof. intros D a; induction a; intros [|]; simpl; intros; succeed; f_equal; auto. Qed.

Definition pair_eqb {A B} (f : A -> A -> bool) (g : B -> B -> bool) (p q : A * B) : bool :=
  f (fst p) (fst q) && g (snd p) (snd q).

Lemma pair_detects {A B} f g : @detects A f -> @detects B g -> detects (pair_eqb f g).
Proof. intros F G [] []; unfold pair_eqb; simpl; intros; succeed; f_equal; auto. Qed.

Lemma existsb_detects {A} (eqb : A -> A -> bool) x xs :
  detects eqb -> existsb (eqb x) xs = true -> In x xs.
Proof. intros D H. apply existsb_exists in H as (y & ? & E). apply D in E. congruence. Qed.

Lemma forallb_in {A} {f : A -> bool} {xs x} : forallb f xs = true -> In x xs -> f x = true.
Proof. rewrite forallb_forall. auto. Qed.

(** Maps a function that may fail. *)
Fixpoint traverse {A B} (f : A -> option B) (xs : list A) : option (list B) :=
  match xs with
  | [] => Some []
  | x :: xs => do y <- f x; do ys <- traverse f xs; Some (y :: ys)
  end.

Lemma traverse_in {A B} {f : A -> option B} {xs ys} : traverse f xs = Some ys ->
  (forall x, In x xs -> exists y, f x = Some y /\ In y ys) /\
  (forall y, In y ys -> exists x, f x = Some y /\ In x xs).
Proof.
  revert ys; induction xs as [|x xs IH]; simpl; intros; succeed; [simpl; tauto|].
  destruct (IH _ eq_refl) as [L R]. split; intros z [<-|Hz]; simpl; eauto.
  - destruct (L _ Hz) as (? & ? & ?); eauto.
  - destruct (R _ Hz) as (? & ? & ?); eauto.
Qed.

(** Folds a function that may fail. *)
Fixpoint try_fold {S A} (f : S -> A -> option S) (xs : list A) (s : S) : option S :=
  match xs with [] => Some s | x :: xs => do s <- f s x; try_fold f xs s end.

Lemma try_fold_keeps {S A} (Inv : S -> Prop) (f : S -> A -> option S) :
  (forall s x s', f s x = Some s' -> Inv s -> Inv s') ->
  forall xs s s', try_fold f xs s = Some s' -> Inv s -> Inv s'.
Proof. intros F xs; induction xs; simpl; intros; succeed; eauto. Qed.

(** Keeps the results of a function where it does not fail. *)
Fixpoint choose {A B} (f : A -> option B) (xs : list A) : list B :=
  match xs with
  | [] => []
  | x :: xs => match f x with Some y => y :: choose f xs | None => choose f xs end
  end.

Lemma in_choose {A B} (f : A -> option B) xs y :
  In y (choose f xs) <-> exists x, In x xs /\ f x = Some y.
Proof.
  induction xs as [|x xs IH]; simpl; [firstorder|].
  destruct (f x) eqn:E; simpl; rewrite IH; split.
  - intros [<-|(? & ? & ?)]; eauto.
  - intros (? & [<-|] & ?); [left; congruence|eauto].
  - intros (? & ? & ?); eauto.
  - intros (? & [<-|] & ?); [congruence|eauto].
Qed.

(** What a fold collects, if each step adds to what it has so far. *)
Lemma fold_collects {S A} (Has : S -> Prop) (Gives : A -> Prop) f xs :
  (forall old a, In a xs -> Has (f old a) <-> Has old \/ Gives a) ->
  forall old, Has (fold_left f xs old) <-> Has old \/ exists a, In a xs /\ Gives a.
Proof.
  induction xs as [|x xs IH]; intros Step old; simpl in *; [firstorder|]. rewrite IH, Step by auto.
  split; [intros [[|]|(? & ? & ?)]|intros [|(? & [<-|] & ?)]]; eauto.
Qed.

Lemma nodup_keys {A B} (key : A -> B) xs a b : NoDup (map key xs) -> In a xs -> In b xs -> key a = key b -> a = b.
Proof.
  induction xs as [|x xs IH]; simpl; [tauto|]. intros [New ?]%NoDup_cons_iff [<-|] [<-|] E; auto;
    destruct New; [rewrite E|rewrite <- E]; auto using in_map.
Qed.

(** Takes up to [2 ^ budget] steps, until one gives a result. *)
Fixpoint iterate {S R} (step : S -> S + R) (budget : nat) (s : S) : S + R :=
  match budget with
  | O => step s
  | S budget => match iterate step budget s with inl s => iterate step budget s | result => result end
  end.

(** More than any memory holds. *)
Definition unlimited : nat := 48.

Definition repeat_until {S R} (step : S -> S + R) (s : S) : option R :=
  match iterate step unlimited s with inl _ => None | inr r => Some r end.

Lemma repeat_until_keeps {S R} (Inv : S -> Prop) (Post : R -> Prop) step s r :
  repeat_until step s = Some r -> Inv s ->
  (forall s, Inv s -> match step s with inl s => Inv s | inr r => Post r end) -> Post r.
Proof.
  unfold repeat_until. generalize unlimited as budget. intros budget E Start Step.
  enough (H : match iterate step budget s with inl s => Inv s | inr r => Post r end) by (destruct iterate; congruence).
  clear E. revert s Start. induction budget as [|b IH]; simpl; [exact Step|].
  intros s H%IH. destruct (iterate step b s); [apply IH|]; auto.
Qed.

Global Opaque repeat_until.

Definition flip (s : symbol) : symbol :=
  match s with Forward a => Backward a | Backward a => Forward a end.

Lemma edge_flip M s x y : edge M (flip s) x y <-> edge M s y x.
Proof. destruct s; reflexivity. Qed.

Lemma flip_flip s : flip (flip s) = s.
Proof. destruct s; reflexivity. Qed.

Definition symbol_key (s : symbol) : positive :=
  match s with Forward a => a~0 | Backward a => a~1 end.

Definition atom_key (a : atom) : positive :=
  match a with Proposition p => p~0 | Nominal o => o~1 end.

Lemma symbol_key_inj s r : symbol_key s = symbol_key r -> s = r.
Proof. destruct s, r; simpl; congruence. Qed.

Lemma atom_key_inj a b : atom_key a = atom_key b -> a = b.
Proof. destruct a, b; simpl; congruence. Qed.

Definition symbol_eqb (s r : symbol) : bool := Pos.eqb (symbol_key s) (symbol_key r).
Definition atom_eqb (a b : atom) : bool := Pos.eqb (atom_key a) (atom_key b).

Lemma symbol_eqb_eq s r : symbol_eqb s r = true <-> s = r.
Proof. unfold symbol_eqb. rewrite Pos.eqb_eq. split; [apply symbol_key_inj|congruence]. Qed.

Lemma atom_eqb_eq a b : atom_eqb a b = true <-> a = b.
Proof. unfold atom_eqb. rewrite Pos.eqb_eq. split; [apply atom_key_inj|congruence]. Qed.
