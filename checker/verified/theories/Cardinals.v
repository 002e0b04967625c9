(** * Counting: how many things have a property, and choosing a different value for each *)

From Coq Require Import ClassicalEpsilon.
From Cpdl Require Import Basics Terms Owl.
Local Open Scope N_scope.

Definition size_of {A} (xs : list A) : N := N.of_nat (length xs).

Lemma size_app {A} (xs ys : list A) : size_of (xs ++ ys) = size_of xs + size_of ys.
Proof. unfold size_of. rewrite app_length. lia. Qed.

Lemma size_map {A B} (f : A -> B) xs : size_of (map f xs) = size_of xs.
Proof. unfold size_of. rewrite map_length. auto. Qed.

Lemma at_least_along {A B} (R : A -> B -> Prop) (P : A -> Prop) (Q : B -> Prop) n :
  (forall a, P a -> exists b, Q b /\ R a b) -> (forall a a' b, P a -> P a' -> R a b -> R a' b -> a = a') -> at_least n P -> at_least n Q.
Proof.
  intros Total One (xs & Differ & Length & All). unfold at_least. rewrite <- Length. clear Length.
  enough (exists ys, NoDup ys /\ length ys = length xs /\ forall b, In b ys -> Q b /\ exists a, In a xs /\ R a b) as (ys & ? & ? & H).
  { exists ys. repeat split; auto. apply H. }
  induction Differ as [|a xs New _ IH]; [exists []; repeat constructor; easy|]. simpl in *.
  destruct IH as (ys & ? & ? & From), (Total a) as (b & ? & ?); auto. exists (b :: ys). split; [|split; [simpl; auto|]].
  - constructor; auto. intros (_ & a' & ? & ?)%From. rewrite (One a a' b) in New; auto.
  - intros c [<-|(? & ? & ? & ?)%From]; eauto 6.
Qed.

Lemma at_least_of_list {A} (P : A -> Prop) n xs : NoDup xs -> (forall x, In x xs -> P x) -> n <= size_of xs -> at_least n P.
Proof.
  unfold size_of. intros Differ All ?. rewrite <- (firstn_skipn (N.to_nat n) xs) in Differ, All. exists (firstn (N.to_nat n) xs). repeat split.
  - revert Differ. clear. induction firstn; simpl; [constructor|]. rewrite !NoDup_cons_iff, in_app_iff. tauto.
  - apply firstn_length_le. lia.
  - auto using in_or_app.
Qed.

Lemma at_least_fewer {A} (P : A -> Prop) n m : at_least n P -> m <= n -> at_least m P.
Proof. intros (xs & ? & ? & ?) ?. apply (at_least_of_list _ _ xs); auto. unfold size_of. lia. Qed.

Lemma at_least_some {A} (P : A -> Prop) n : at_least n P -> 1 <= n -> exists x, P x.
Proof. intros. eapply at_least_1, at_least_fewer; eauto. Qed.

Lemma at_least_succ {A} (P : A -> Prop) n a : P a -> at_least n (fun x => P x /\ x <> a) -> at_least (N.succ n) P.
Proof.
  intros ? (xs & ? & ? & All). exists (a :: xs). repeat split; [constructor; auto; intros []%All; auto|simpl; lia|].
  intros x [<-|[]%All]; auto.
Qed.

Lemma at_least_pred {A} (P : A -> Prop) n a : at_least n P -> at_least (n - 1) (fun x => P x /\ x <> a).
Proof.
  intros (xs & Differ & Length & All). cases (In a xs).
  - apply in_split in H as (l & r & ->). apply NoDup_remove in Differ as []. apply (at_least_of_list _ _ (l ++ r)); auto.
    + intros x Hx. split; [apply All; rewrite in_app_iff in *; simpl; tauto|congruence].
    + unfold size_of. rewrite app_length in *. simpl in *. lia.
  - apply (at_least_of_list _ _ xs); auto; [split; auto; congruence|unfold size_of; lia].
Qed.

Lemma at_least_without {A} (P : A -> Prop) n xs : at_least n P -> at_least (n - size_of xs) (fun x => P x /\ ~ In x xs).
Proof.
  intros H. unfold size_of. induction xs as [|a xs IH]; [rewrite N.sub_0_r; revert H; apply at_least_mono; auto|].
  apply (at_least_pred _ _ a) in IH. replace (n - _) with (n - N.of_nat (length xs) - 1) by (simpl length; lia).
  revert IH. apply at_least_mono. simpl. intuition.
Qed.

Lemma at_most_mono {A} n (P Q : A -> Prop) : (forall x, Q x -> P x) -> at_most n P -> at_most n Q.
Proof. intros ? N H. apply N. revert H. apply at_least_mono. auto. Qed.

Lemma at_most_without {A} (P : A -> Prop) n xs : NoDup xs -> (forall x, In x xs -> P x) -> at_most n P ->
  at_most (n - size_of xs) (fun x => P x /\ ~ In x xs).
Proof.
  intros Differ All N. unfold size_of. induction Differ as [|a xs ? _ IH]; simpl in *.
  { rewrite N.sub_0_r. revert N. apply at_most_mono. tauto. }
  intros More. apply IH; auto. apply (at_least_fewer _ (N.succ (N.succ (n - N.of_nat (S (length xs)))))); [|lia].
  apply (at_least_succ _ _ a); auto. revert More. apply at_least_mono. intuition.
Qed.

Lemma at_most_of_list {A} (P : A -> Prop) n xs : (forall x, P x -> In x xs) -> size_of xs <= n -> at_most n P.
Proof.
  unfold size_of. intros All ? (ys & Differ & ? & ?). assert (length ys <= length xs)%nat by (apply NoDup_incl_length; unfold incl; auto). lia.
Qed.

(** If there are no more things than names, each can have one. *)
Lemma naming {A} (a : A) (names : list name) : NoDup names -> forall P : A -> Prop, at_most (size_of names) P ->
  exists f, forall x, P x -> exists k, In k names /\ f k = x.
Proof.
  induction 1 as [|k names New _ IH]; intros P Few.
  { exists (fun _ => a). intros x ?. destruct Few. apply at_least_1. eauto. }
  destruct (classic (exists b, P b)) as [[b ?]|None]; [|exists (fun _ => a); intros x ?; destruct None; eauto].
  destruct (IH (fun x => P x /\ x <> b)) as [f Names].
  { intros More%at_least_succ; auto. apply Few. eapply at_least_fewer; eauto. unfold size_of. simpl length. lia. }
  exists (fun j => if Pos.eqb j k then b else f j). intros x ?. cases (x = b); [exists k; rewrite Pos.eqb_refl; simpl; auto|].
  destruct (Names x) as (j & ? & ?); auto. exists j. destruct (Pos.eqb_spec j k); [congruence|simpl; auto].
Qed.

Section Assign.
  Context {W V : Type} (fits : W -> V -> Prop).

  Definition twin (y z : W) : Prop := exists v, fits y v /\ fits z v.

  (** There are as many values for the world as it has twins in [B]. *)
  Definition has_room (B : W -> Prop) (y : W) : Prop := exists k, at_least k (fits y) /\ at_most k (fun z => B z /\ twin y z).

  Definition separates (f : W -> V) (A : W -> Prop) : Prop := forall y z, A y -> A z -> f y = f z -> y = z.

  Lemma extend_assignment (A B : W -> Prop) f ys : (forall y, fits y (f y)) -> separates f A -> (forall y, A y -> B y) ->
    (forall y, B y -> In y ys) -> (forall y, has_room B y) ->
    exists g, (forall y, fits y (g y)) /\ separates g B /\ forall y, A y -> g y = f y.
  Proof.
    intros Fits Apart Sub Finite Room.
    enough (exists g, (forall y, fits y (g y)) /\ separates g (fun y => A y \/ B y /\ In y ys) /\ forall y, A y -> g y = f y) as (g & ? & Sep & ?).
    { exists g. repeat split; auto. intros y z ? ?. apply Sep; auto. }
    clear Finite. induction ys as [|y ys (g & Fit & Sep & Keeps)].
    { exists f. repeat split; auto. intros y z [|[_ []]] [|[_ []]]; auto. }
    set (Done z := A z \/ B z /\ In z ys) in *. destruct (classic (B y /\ ~ Done y)) as [[? New]|Old].
    2: { exists g. repeat split; auto. intros u w Hu Hw. apply Sep; unfold Done in *; [destruct Hu as [|[? [<-|]]]|destruct Hw as [|[? [<-|]]]]; tauto. }
    assert (exists v, fits y v /\ forall z, Done z -> g z <> v) as (v & ? & Free).
    { apply NNPP. intros None. destruct (Room y) as (k & Values & []). apply (at_least_succ _ _ y); [split; [|exists (g y)]; auto|].
      revert Values. apply (at_least_along (fun v z => g z = v)); [|congruence]. intros v ?. apply NNPP. intros Unused. apply None.
      exists v. split; auto. intros z Hz <-. apply Unused. exists z. repeat split; [destruct Hz as [|[]]|exists (g z)|congruence]; auto. }
    destruct (choice (fun z w => z = y /\ w = v \/ z <> y /\ w = g z)) as [h Is]; [intros z; cases (z = y); eauto|].
    assert (Earlier : forall z, A z \/ B z /\ In z (y :: ys) -> z <> y -> Done z) by (unfold Done; simpl; intuition congruence).
    exists h. repeat split.
    - intros z. destruct (Is z) as [[-> ->]|[_ ->]]; auto.
    - intros u w Hu Hw. destruct (Is u) as [[-> ->]|[? ->]], (Is w) as [[-> ->]|[? ->]]; auto; intros; exfalso; [apply (Free w)|apply (Free u)]; auto.
    - intros z ?. destruct (Is z) as [[-> ->]|[_ ->]]; auto. destruct New. left. auto.
  Qed.
End Assign.
