(** * DepthFirstSearch explores every graph of n vertices with n - 1 colors *)

From Adversary Require Export DepthFirst.

Lemma dfs_on_painted own around : own <> blank -> dfs own around = goes_on_or_back own (own - 1) around.
Proof. intros painted%Nat.eqb_neq. unfold dfs, or_new. now rewrite painted. Qed.

Section Dfs.
  Context (G : graph) (simple : connected_simple G) (m : model) (start : vertex).
  Context colors path height v (entered : entering G m start (fun h => h) colors path height v).
  Notation around := (around G colors v).

  Lemma highest_is_height : list_max around = height.
  Proof.
    assert (forall c, In c around -> c <= height) as low.
    { intros c [-> | (i & ? & _ & ->)]%(painted_neighbor _ simple _ _ _ _ _ _ _ entered); unfold blank; lia. }
    destruct height eqn:is_height; [apply Nat.le_0_r, list_max_le, Forall_forall, low |].
    apply list_max_is; [| easy]. apply (sees_parent _ simple _ _ _ _ _ _ _ entered). lia.
  Qed.

  (** The path, the agent's vertex and a blank neighbor of it are all different. *)
  Lemma room_for_blanks : height + 1 + one_if (sees blank around) <= size G.
  Proof.
    pose proof entered as [search unpainted small _ _]. pose proof (blank_is_off _ _ _ _ _ _ _ v search unpainted).
    pose proof (fun others => room _ _ _ _ others (has_path _ _ _ _ _ _ _ search)) as fits. rewrite <- Nat.add_assoc.
    destruct (sees_spec blank around) as [(u & edge & bare)%in_around | _];
      [apply (fits [v; u]) | easy | apply (fits [v])].
    - apply distinct_true. apply joined_differ in edge; [| easy]. unfold distinct, has, any. strictly. lia.
    - intros w [<- | [<- | []]]; [easy |]. split; [apply edge | now apply (blank_is_off _ _ _ _ _ _ _ _ search)].
    - now apply distinct_true.
    - now intros w [<- | []].
  Qed.

  (** This holds of any algorithm that answers here as [dfs] does. *)
  Lemma dfs_enters a : answer_at G a colors v = dfs blank around -> height + one_if (sees blank around) <= palette m ->
    is_sound_entry G m a start (fun h => h) colors path height v.
  Proof.
    unfold dfs. rewrite highest_is_height. cbn [or_new Nat.eqb blank andb]. fold blank.
    rewrite Nat.add_sub, Nat.add_1_r.
    destruct (sees_spec blank around) as [open | leaf]; intros answers enough_colors.
    - rewrite andb_false_r in answers. apply goes_deeper; auto. lia.
    - destruct (Nat.eq_0_gt_0_cases height) as [root | some].
      + apply is_alone; auto. destruct (none_spec around) as [bare | seen]; [now rewrite bare in answers |].
        apply (painted_neighbor _ simple _ _ _ _ _ _ _ entered) in seen as kinds.
        destruct kinds as [bare | (i & ? & _)]; [congruence | lia].
      + rewrite (none_false height) in answers by now apply (sees_parent _ simple _ _ _ _ _ _ _ entered).
        apply leaves_a_leaf with height; auto; lia.
  Qed.
End Dfs.

Theorem dfs_wins G : connected_simple G -> wins {| palette := size G - 1; recolor := false |} (running dfs) G.
Proof.
  intros simple start. apply depth_first_wins with (code := fun h => h); [easy | lia | |].
  - intros colors path height search. unfold answer_at.
    destruct (path_colors _ _ _ _ _ _ _ search (S height)) as [-> _]; [lia |].
    now rewrite dfs_on_painted, Nat.sub_succ, Nat.sub_0_r.
  - intros colors path height v entered. apply dfs_enters; auto.
    + unfold answer_at. now destruct entered as [_ -> _ _ _].
    + apply room_for_blanks in entered; [simpl; lia | easy].
Qed.
