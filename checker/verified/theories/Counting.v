(** * Facts about [at_least] *)

From Cpdl Require Import Basics Terms.

Section Counting.
  Context {A : Type}.
  Implicit Types P Q : A -> Prop.

  Lemma at_least_list n P xs : NoDup xs -> N.to_nat n <= length xs -> (forall x, In x xs -> P x) -> at_least n P.
  Proof.
    induction 1 as [|x xs New Distinct IH]; simpl; intros Length All.
    - replace n with 0%N by lia. apply at_least_0.
    - destruct (PeanoNat.Nat.eq_dec (N.to_nat n) (S (length xs))).
      + exists (x :: xs). auto using NoDup_cons.
      + apply IH; auto. lia.
  Qed.

  Lemma at_least_fewer m n P : (m <= n)%N -> at_least n P -> at_least m P.
  Proof. intros ? (xs & ? & ? & ?). apply (at_least_list _ _ xs); auto. lia. Qed.

  Lemma at_least_2 P : at_least 2 P <-> exists x y, x <> y /\ P x /\ P y.
  Proof.
    split.
    - intros ([|x [|y []]] & Distinct & ? & All); try discriminate. exists x, y. inversion Distinct. simpl in *. intuition.
    - intros (x & y & ? & ? & ?). exists [x; y]. repeat constructor; simpl; intuition congruence.
  Qed.

  Lemma at_least_join m n P Q : (forall x, P x -> ~ Q x) ->
    at_least m P -> at_least n Q -> at_least (m + n) (fun x => P x \/ Q x).
  Proof.
    intros Apart (xs & Dx & ? & Px) (ys & ? & ? & Qy). exists (xs ++ ys). repeat apply conj.
    - clear H. induction Dx; simpl in *; auto. constructor; auto. rewrite in_app_iff. intros []; auto. eapply Apart; eauto.
    - rewrite app_length. lia.
    - intros x []%in_app_or; auto.
  Qed.

  Lemma at_least_split n P Q : at_least n P ->
    exists i j, (i + j = n)%N /\ at_least i (fun x => P x /\ Q x) /\ at_least j (fun x => P x /\ ~ Q x).
  Proof.
    intros (xs & Distinct & Length & All).
    enough (exists i j, N.to_nat (i + j) = length xs /\
              at_least i (fun x => In x xs /\ Q x) /\ at_least j (fun x => In x xs /\ ~ Q x)) as (i & j & ? & Hi & Hj).
    { exists i, j. repeat apply conj; [lia|revert Hi|revert Hj]; apply at_least_mono; intuition. }
    clear - Distinct. induction Distinct as [|x xs New _ (i & j & ? & Hi & Hj)].
    { exists 0%N, 0%N. auto using at_least_0. }
    assert (More : forall k (R : A -> Prop), R x -> at_least k (fun y => In y xs /\ R y) ->
                     at_least (1 + k) (fun y => In y (x :: xs) /\ R y)).
    { intros k R ? Hk. eapply at_least_mono; [|apply (at_least_join 1 k (eq x)); [| |exact Hk]];
        rewrite ?at_least_1; simpl; eauto; intuition congruence. }
    cases (Q x); [exists (1 + i)%N, j|exists i, (1 + j)%N]; (repeat apply conj; [cbn [length]; lia|..]);
      try (apply More; assumption); (eapply at_least_mono; [|eassumption]); simpl; tauto.
  Qed.

  (** What fails to be [m] things takes at most [m - 1] of the [n]. *)
  Lemma at_least_remove n m P Q : at_least n P -> ~ at_least m Q -> at_least (n - (m - 1)) (fun x => P x /\ ~ Q x).
  Proof.
    intros (i & j & <- & Hi & Hj)%(at_least_split _ _ Q) Few. revert Hj. apply at_least_fewer.
    destruct (N.le_gt_cases m i) as [Le|]; [|lia]. destruct Few. apply (at_least_fewer _ _ _ Le).
    revert Hi. apply at_least_mono. tauto.
  Qed.

  Lemma at_least_some n P : at_least (Npos n) P -> exists x, P x.
  Proof. intros H. apply (at_least_1 P). revert H. apply at_least_fewer. lia. Qed.

  Lemma at_least_none n P : at_least n P -> (forall x, ~ P x) -> n = 0%N.
  Proof. intros ([|x] & _ & ? & All) None; simpl in *; [lia|destruct (None x); auto]. Qed.

  Lemma at_most_one n P : (forall x y, P x -> P y -> x = y) -> at_least n P -> (n <= 1)%N.
  Proof.
    intros Same Many. destruct (N.le_gt_cases n 1); auto.
    apply (at_least_fewer 2), at_least_2 in Many as (x & y & Differ & ? & ?); [destruct Differ; auto|lia].
  Qed.

  (** There are no more things than the labels that tell them apart. *)
  Lemma at_most_listed {B} (label : A -> B) labels n P : at_least n P -> (forall x, P x -> In (label x) labels) ->
    (forall x y, P x -> P y -> label x = label y -> x = y) -> (n <= N.of_nat (length labels))%N.
  Proof.
    intros (xs & Distinct & Length & All) Listed Inj.
    enough (Le : length (map label xs) <= length labels) by (rewrite map_length in Le; lia). apply NoDup_incl_length.
    - clear Length. induction Distinct as [|x xs New]; simpl in *; constructor; auto.
      intros (y & E & ?)%in_map_iff. apply Inj in E as ->; auto.
    - intros i (x & <- & ?)%in_map_iff. auto.
  Qed.

  (** Things that each lie over one of [n] different places number [n] too. *)
  Lemma at_least_over {B} (f : A -> B) P places : NoDup places ->
    (forall b, In b places -> exists x, f x = b /\ P x) -> at_least (N.of_nat (length places)) P.
  Proof.
    intros Distinct All. enough (exists xs, map f xs = places /\ forall x, In x xs -> P x) as (xs & <- & ?).
    { exists xs. rewrite map_length, Nnat.Nat2N.id. eauto using NoDup_map_inv. }
    clear Distinct. induction places as [|b places IH]; [exists []; easy|].
    destruct (All b) as (x & <- & ?), IH as (xs & <- & ?); auto with datatypes.
    exists (x :: xs). simpl. intuition (subst; auto).
  Qed.
End Counting.
