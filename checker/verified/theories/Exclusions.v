(** * Trees that keep their leaves apart

    As `formats/src/owl/problem/exclusion.rs`. *)

From Cpdl Require Import Basics Graded Rolling Owl Concepts Transfer.

(** Two subtrees are kept apart pair by pair, as wholes, or as wholes under a new atom. An exact atom implies one of them. *)
Inductive joint := ByPairs | AsWholes | UnderGroup (g : name) (is_exact : bool).
Inductive exclusion := NoLeaf | OneLeaf (n : name) | Siblings (j : joint) (l r : exclusion).

Fixpoint leaves_of (t : exclusion) : list name :=
  match t with NoLeaf => [] | OneLeaf n => [n] | Siblings _ l r => leaves_of l ++ leaves_of r end.

Fixpoint all_exact (t : exclusion) : bool :=
  match t with Siblings (UnderGroup _ false) _ _ => false | Siblings _ l r => all_exact l && all_exact r | _ => true end.

(** [true] leads to the right. *)
Fixpoint subtree (way : list bool) (t : exclusion) : exclusion :=
  match way, t with [], _ => t | b :: way, Siblings _ l r => subtree way (if b then r else l) | _, _ => NoLeaf end.

Section Tree.
  Variable leaf : name -> atom.

  Fixpoint tops (t : exclusion) : list graded :=
    match t with
    | NoLeaf => []
    | OneLeaf n => [GAtom (leaf n)]
    | Siblings (UnderGroup g _) _ _ => [gprop (group_atom g)]
    | Siblings _ l r => tops l ++ tops r
    end.

  Definition top_of (t : exclusion) : graded := match tops t with [f] => f | fs => gany fs end.

  Definition joining (j : joint) (l r : exclusion) : list graded :=
    match j with
    | ByPairs => map (fun p => gapart (fst p) (snd p)) (list_prod (tops l) (tops r))
    | AsWholes => [gapart (top_of l) (top_of r)]
    | UnderGroup g is_exact =>
        let g := gprop (group_atom g) in
        [gapart (top_of l) (top_of r); gimplies (top_of l) g; gimplies (top_of r) g] ++ if is_exact then [gimplies g (gany [top_of l; top_of r])] else []
    end.

  Fixpoint excluding (t : exclusion) : list graded := match t with Siblings j l r => joining j l r ++ excluding l ++ excluding r | _ => [] end.

  Variables (M : structure) (x : world M).

  Definition has_leaf (t : exclusion) : Prop := exists n, In n (leaves_of t) /\ has M (leaf n) x.
  Definition has_top (t : exclusion) : Prop := exists f, In f (tops t) /\ true_at M f x.
  Definition leaves_apart (t : exclusion) : Prop := pairwise (fun m n => ~ (has M (leaf m) x /\ has M (leaf n) x)) (leaves_of t).
  Definition is_stated (t : exclusion) : Prop := Forall (fun f => true_at M f x) (excluding t).

  Lemma true_top t : true_at M (top_of t) x <-> has_top t.
  Proof. unfold has_top, top_of. rewrite <- true_any. destruct (tops t) as [|? []]; simpl; tauto. Qed.

  Lemma some_in_app {A} (P : A -> Prop) xs ys : (exists x, In x (xs ++ ys) /\ P x) <-> (exists x, In x xs /\ P x) \/ exists x, In x ys /\ P x.
  Proof. rewrite <- !Exists_exists. apply Exists_app. Qed.

  Lemma fork_leaf j l r : has_leaf (Siblings j l r) <-> has_leaf l \/ has_leaf r.
  Proof. apply (some_in_app (fun n => has M (leaf n) x)). Qed.

  Lemma fork_top j l r : has_top (Siblings j l r) <-> match j with UnderGroup g _ => valuation M (group_atom g) x | _ => has_top l \/ has_top r end.
  Proof. destruct j; try apply (some_in_app (fun f => true_at M f x)). unfold has_top. rewrite <- any_mapped. simpl. tauto. Qed.

  Lemma fork_apart j l r : leaves_apart (Siblings j l r) <-> leaves_apart l /\ leaves_apart r /\ ~ (has_leaf l /\ has_leaf r).
  Proof. unfold leaves_apart, has_leaf. simpl. rewrite pairwise_app. do 2 apply and_iff_compat_l. firstorder. Qed.

  Lemma fork_stated j l r : is_stated (Siblings j l r) <-> is_stated l /\ is_stated r /\ ~ (has_top l /\ has_top r) /\
    match j with
    | UnderGroup g is_exact => let G := valuation M (group_atom g) x in (has_top l \/ has_top r -> G) /\ (is_exact = true -> G -> has_top l \/ has_top r)
    | _ => True
    end.
  Proof.
    unfold is_stated. cbn [excluding]. rewrite !Forall_app. destruct j as [| |g []]; cbn [joining app].
    2-4: rewrite !Forall_cons_iff, Forall_nil_iff, <- !true_top; simpl; intuition (auto || discriminate || tauto).
    enough (Forall (fun f => true_at M f x) (map (fun p => gapart (fst p) (snd p)) (list_prod (tops l) (tops r))) <-> ~ (has_top l /\ has_top r)) by tauto.
    rewrite Forall_map, Forall_forall. setoid_rewrite true_apart. split.
    - intros All [(f & ? & ?) (g & ? & ?)]. apply (All (f, g)); auto using in_prod.
    - intros N [f g] []%in_prod_iff []. apply N. split; [exists f|exists g]; auto.
  Qed.

  Lemma leaf_top n : has_top (OneLeaf n) <-> has_leaf (OneLeaf n).
  Proof. unfold has_top, has_leaf. rewrite <- !any_mapped. reflexivity. Qed.

  Lemma no_top : has_top NoLeaf <-> has_leaf NoLeaf.
  Proof. split; intros (? & [] & _). Qed.

  Lemma stated_means t : is_stated t -> leaves_apart t /\ (has_leaf t -> has_top t) /\ (all_exact t = true -> has_top t -> has_leaf t).
  Proof.
    induction t as [|n|j l L r R]; [rewrite no_top; easy|rewrite leaf_top; easy|].
    rewrite fork_stated, fork_apart, fork_leaf, fork_top. intros (?%L & ?%R & Joined). clear L R.
    destruct j as [| |g []]; simpl in *; rewrite ?andb_true_iff; intuition discriminate.
  Qed.

  Lemma subtree_keeps (P : exclusion -> Prop) : P NoLeaf -> (forall j l r, P (Siblings j l r) -> P l /\ P r) -> forall way t, P t -> P (subtree way t).
  Proof. intros ? Step. induction way as [|b way IH]; intros [|n|j l r]; simpl; auto. intros []%Step. destruct b; auto. Qed.

  Lemma subtree_stated way t : is_stated t -> is_stated (subtree way t).
  Proof. apply subtree_keeps; [constructor|]. intros j l r ?%fork_stated. tauto. Qed.

  Lemma subtree_leaves way t : incl (leaves_of (subtree way t)) (leaves_of t).
  Proof. apply (subtree_keeps (fun s => incl (leaves_of s) (leaves_of t))); [easy| |apply incl_refl]. intros j l r. apply incl_app_inv. Qed.

  (** The atoms that each group stands for. *)
  Variable members : name -> list atom.

  Fixpoint groups_known (t : exclusion) : bool :=
    match t with
    | Siblings j l r =>
        match j with UnderGroup g _ => list_eqb atom_eqb (members g) (map leaf (leaves_of t)) | _ => true end && groups_known l && groups_known r
    | _ => true
    end.

  Lemma subtree_known way t : groups_known t = true -> groups_known (subtree way t) = true.
  Proof. apply (subtree_keeps (fun s => groups_known s = true)); auto. intros j l r. cbn [groups_known]. rewrite !andb_true_iff. tauto. Qed.

  Hypothesis Groups : forall g ns, members g = map leaf ns -> valuation M (group_atom g) x <-> exists n, In n ns /\ has M (leaf n) x.

  Lemma known_top t : groups_known t = true -> has_top t <-> has_leaf t.
  Proof.
    induction t as [|n|j l L r R]; auto using no_top, leaf_top. cbn [groups_known]. rewrite !andb_true_iff, fork_top. intros [[Known ?%L] ?%R].
    destruct j; try (rewrite fork_leaf; tauto). apply Groups. revert Known. apply list_detects. intros a b. apply atom_eqb_eq.
  Qed.

  Lemma apart_stated t : groups_known t = true -> leaves_apart t -> is_stated t.
  Proof.
    induction t as [|n|j l L r R]; try constructor. intros Known. pose proof (known_top _ Known) as Top. rewrite fork_top, fork_leaf in Top.
    cbn [groups_known] in Known. rewrite !andb_true_iff in Known. destruct Known as [[_ Kl] Kr].
    rewrite fork_apart, fork_stated. pose proof (known_top _ Kl). pose proof (known_top _ Kr). destruct j; simpl; tauto.
  Qed.
End Tree.
