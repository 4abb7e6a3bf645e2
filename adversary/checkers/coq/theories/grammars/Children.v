(** * The children of a node, each counted up to a limit *)

From Adversary Require Export Lists.

(** The number of the call that made it, and the label of its summary. *)
Definition child := (nat * positive)%type.

Definition same_child (k l : child) : bool := (fst k =? fst l) &&& (snd k =? snd l)%positive.

Lemma same_child_spec k l : reflect (k = l) (same_child k l).
Proof.
  apply iff_reflect. destruct k, l. unfold same_child. simpl. rewrite both, Nat.eqb_eq, Pos.eqb_eq.
  intuition congruence.
Qed.

Definition copies (k : child) : list child -> nat := how_many (same_child k).

Lemma copies_cons k l rest : copies k (l :: rest) = one_if (same_child k l) + copies k rest.
Proof. reflexivity. Qed.

Lemma copies_positive k l : 0 < copies k l <-> In k l.
Proof.
  unfold copies. rewrite how_many_positive. split; [intros (j & among & same) | exists k];
    [now destruct (same_child_spec k j) as [-> |] | now destruct (same_child_spec k k)].
Qed.

(** The lists are kept in order, so that equal bodies look alike. Soundness does not need that. *)
Fixpoint insert (k : child) (l : list child) : list child :=
  match l with
  | j :: rest => if (fst j <? fst k) |||
  ((fst j =? fst k) &&& (snd j <? snd k)%positive) then j :: insert k rest else k :: l
  | [] => [k]
  end.

Fixpoint remove_one (k : child) (l : list child) : list child :=
  match l with [] => [] | j :: rest => if same_child k j then rest else j :: remove_one k rest end.

Lemma insert_permutes k l : Permutation (insert k l) (k :: l).
Proof.
  induction l as [| j l IH]; [easy |]. cbn [insert]. strictly. destruct orb; [rewrite IH; apply perm_swap | easy].
Qed.

Lemma remove_one_permutes k l : In k l -> Permutation l (k :: remove_one k l).
Proof.
  induction l as [| j l IH]; [easy |]. simpl. destruct (same_child_spec k j) as [-> |]; [easy |].
  intros [-> | among]; [easy |]. rewrite perm_swap. auto.
Qed.

Section Limits.
  Context (limit : child -> nat) (limit_positive : forall k, 0 < limit k).

  (** Only such children are left out as have reached their limit. *)
  Definition stands_for (listed real : list child) : Prop :=
    exists more, Permutation real (listed ++ more) /\ forall k, In k more -> limit k <= copies k listed.

  Definition with_one (k : child) (l : list child) : list child := if copies k l <? limit k then insert k l else l.

  Definition without_one (k : child) (l : list child) : list (list child) :=
    remove_one k l :: if copies k l <? limit k then [] else [l].

  Fixpoint multisets (kinds : list child) : list (list child) :=
    match kinds with
    | [] => [[]]
    | k :: others => flat_map (fun rest => map (fun n => repeat k n ++ rest) (seq 0 (S (limit k)))) (multisets others)
    end.

  Lemma stands_for_itself l : stands_for l l.
  Proof. exists []. now rewrite app_nil_r. Qed.

  Lemma stands_for_permuted l real real' : Permutation real real' -> stands_for l real -> stands_for l real'.
  Proof. intros same (more & ? & ?). exists more. now rewrite <- same. Qed.

  Lemma stands_for_app l l' real real' : stands_for l real -> stands_for l' real' ->
    stands_for (l ++ l') (real ++ real').
  Proof.
    intros (more & same & full) (more' & same' & full'). exists (more ++ more'). split.
    - rewrite same, same', <- !app_assoc. apply Permutation_app_head, Permutation_app_swap_app.
    - unfold copies, how_many in *. intros k [?%full | ?%full']%in_app_iff; rewrite total_app; lia.
  Qed.

  Lemma stands_for_has l real k : stands_for l real -> In k real -> In k l.
  Proof.
    intros (more & same & full). rewrite same. intros [| many%full]%in_app_iff; [easy |].
    apply copies_positive. specialize (limit_positive k). lia.
  Qed.

  (** A sum over the listed children is the real one, up to a cap that no contributing child's limit is below. *)
  Lemma stands_for_total l real f cap : stands_for l real -> (forall k, In k real -> 0 < f k -> cap <= limit k) ->
    min (total f l) cap = min (total f real) cap.
  Proof.
    intros (more & same & full) high. rewrite (total_permuted _ _ _ same), total_app.
    destruct (Nat.eq_0_gt_0_cases (total f more)) as [| (k & among & some)%total_positive]; [lia |].
    assert (copies k l <= total f l) by (apply total_le; intros j _; destruct (same_child_spec k j) as [<- |]; lia).
    specialize (full k among). specialize (high k). rewrite same, in_app_iff in high. intuition lia.
  Qed.

  Lemma with_one_sound l real k : stands_for l real -> stands_for (with_one k l) (k :: real).
  Proof.
    intros (more & same & full). unfold with_one. destruct (Nat.ltb_spec (copies k l) (limit k)).
    - exists more. split; [now rewrite insert_permutes, same |]. intros j many%full.
      unfold copies, how_many in *. rewrite (total_permuted _ _ _ (insert_permutes k l)), total_cons. lia.
    - exists (k :: more). split; [now apply Permutation_cons_app | intros j [<- |]; auto].
  Qed.

  Lemma without_one_sound l real k : stands_for l (k :: real) -> exists l', In l' (without_one k l) /\
    stands_for l' real.
  Proof.
    intro stands. pose proof (stands_for_has _ _ k stands (or_introl eq_refl)) as listed%remove_one_permutes.
    destruct stands as (more & same & full). unfold without_one.
    destruct (Nat.eq_0_gt_0_cases (copies k more)) as [absent | among%copies_positive].
    - exists (remove_one k l). split; [now left |]. exists more. split.
      + apply Permutation_cons_inv with k. rewrite same. now rewrite listed at 1.
      + intros j among. specialize (full j among). apply copies_positive in among.
        unfold copies, how_many in *. rewrite (total_permuted _ _ _ listed), total_cons in full.
        destruct (same_child_spec j k); [subst j |]; lia.
    - exists l. apply full in among as many. replace (copies k l <? limit k) with false by lia. split; [simpl; auto |].
      apply remove_one_permutes in among. exists (remove_one k more). split.
      + apply Permutation_cons_inv with k. rewrite same, Permutation_middle. now apply Permutation_app_head.
      + intros j left_out. apply full. rewrite among. now right.
  Qed.

  Lemma multisets_sound kinds : forall real, incl real kinds -> exists l, In l (multisets kinds) /\ stands_for l real.
  Proof.
    induction kinds as [| k kinds IH]; intros real within.
    { apply incl_l_nil in within as ->. exists []. split; [now left | apply stands_for_itself]. }
    assert (exists n rest, Permutation (repeat k n ++ rest) real /\ incl rest kinds) as (n & rest & same & others).
    { induction real as [| j real sorted]; [now exists 0, [] |].
      apply incl_cons_inv in within as [[<- | among] (n & rest & same & others)%sorted].
      - exists (S n), rest. simpl. auto.
      - exists n, (j :: rest). rewrite <- Permutation_middle. auto using incl_cons. }
    destruct (IH rest others) as (l & among & stands). exists (repeat k (min n (limit k)) ++ l). split.
    - apply in_flat_map. exists l. split; [easy |]. apply (in_map (fun n => repeat k n ++ l)), in_range. lia.
    - apply (stands_for_permuted _ _ _ same), stands_for_app; [| easy]. exists (repeat k (n - limit k)).
      split; [rewrite <- repeat_app; now replace (min n (limit k) + (n - limit k)) with n by lia |].
      intros j extra. apply repeat_spec in extra as is_k. subst j.
      assert (forall i, copies k (repeat k i) = i) as ->.
      { induction i; [easy |]. simpl. rewrite copies_cons. destruct (same_child_spec k k); easy || lia. }
      destruct (n - limit k) eqn:beyond; [easy | lia].
  Qed.
End Limits.
