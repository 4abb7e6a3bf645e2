(** * DFS_n explores every graph of exactly n vertices with n - 2 colors

    It is DepthFirstSearch until the path has n - 2 vertices. At most two are then left, and they get colors that no
    neighbor on the path looks for. *)

From Adversary Require Export Dfs.

Lemma unproblematic_spec around : let paint := unproblematic around in
  0 < paint <= max 1 (list_max around) /\ ~ In (paint + 1) around /\ forall c, 1 < c <= paint -> In c around.
Proof.
  unfold unproblematic. set (free paint := negb (sees (paint + 1) around)).
  enough (forall count from, 0 < count -> list_max around < from + count -> let paint :=
    first (filter free (seq from count)) in
    from <= paint /\ ~ In (paint + 1) around /\ forall c, from < c <= paint -> In c around) as least.
  { destruct (least (list_max around + 1) 1) as (? & ? & below); try lia. repeat split; auto.
    set (paint := first _) in *. destruct (le_lt_dec paint 1); [lia |].
    pose proof (below_list_max _ _ (below paint ltac:(lia))). lia. }
  induction count as [| count IH]; [easy |]. intros from _ beyond. cbn [seq filter].
  change (free from) with (negb (sees (from + 1) around)).
  destruct (sees_spec (from + 1) around) as [seen | absent]; cbn [negb]; [| simpl; intuition lia].
  apply below_list_max in seen as low. destruct (IH (S from)) as (? & ? & below); try lia. repeat split; [lia | easy |].
  intros c between. destruct (Nat.eq_dec c (from + 1)) as [-> |]; [easy | apply below; lia].
Qed.

Section DfsN.
  Context (G : graph) (simple : connected_simple G) (large : 5 <= size G) (start : vertex).
  Notation n := (size G).
  Notation top := (n - 2).
  Notation m := {| palette := top; recolor := false |}.
  Notation code := (fun h : nat => h).
  Notation searching := (searching G m start code).
  Notation entering := (entering G m start code).
  Notation wins_with := (wins_with G m (dfs_n n) start).
  Notation answer_at := (answer_at G (dfs_n n)).
  Notation around := (around G).

  Lemma on_painted own colors : own <> blank ->
    In blank colors \/ (1 < own /\ In (own - 1) colors) \/ (own = 1 /\ (In top colors -> In 2 colors)) ->
    dfs_n n own colors = goes_on_or_back own (own - 1) colors.
  Proof.
    intros painted usual. rewrite <- dfs_on_painted by easy. rewrite <- !sees_true in usual. unfold dfs_n, blank in *.
    repeat match goal with |- (if ?special then _ else _) = _ => replace special with false by lia end. easy.
  Qed.

  Lemma on_path colors path height : searching colors path (S height) ->
    answer_at colors (path (S height)) = goes_on_or_back (S height) height (around colors (path (S height))).
  Proof.
    intros [whole colored _ _ second]. unfold Running.answer_at. destruct (colored (S height)) as [-> _]; [lia |].
    rewrite on_painted, Nat.sub_succ, Nat.sub_0_r; [easy | easy | right]. destruct height as [| h]; [right | left].
    - split; [easy |]. rewrite (path_start _ _ _ _ whole) by lia. intros (u & edge & is_top)%in_around.
      + destruct (second u) as [| [| (w & near & <- & _)]]; [unfold blank in *; lia | lia | now apply seen_around].
      + rewrite <- (path_start _ _ _ _ whole) by lia. apply whole. lia.
    - split; [lia |]. destruct (colored (S h)) as [parent _]; [lia |]. change (S (S h) - 1) with (S h).
      rewrite <- parent at 1.
      apply seen_around, joined_both_ways, whole; [easy | lia].
  Qed.

  (** ** The way home, once all vertices are painted *)

  Lemma home_from_path colors path height i : searching colors path height -> (forall v, v < n -> colors v <> blank) ->
    0 < i <= height -> wins_with colors (path i).
  Proof.
    intros search full. induction height as [| h IH]; [lia |]. intro on. destruct (Nat.eq_dec i (S h)) as [-> |].
    - apply backtracking_wins with (code := code); auto using on_path; [lia |]. intros ? v _ [_ bare small _ _].
      now apply full in small.
    - apply IH; [| lia]. apply search_shallower; auto; [lia |].
      intros (u & (_ & small%full & _) & bare)%in_around; [easy |].
      apply search. lia.
  Qed.

  Definition times_top (path : nat -> vertex) : nat := total (fun u => if u =? path top then 1 else 0) (seq 0 n).

  Lemma top_once colors path : searching colors path top -> times_top path = 1.
  Proof. intro search. apply total_point; [apply seq_NoDup | apply in_range, search; lia]. Qed.

  (** ** The last two vertices, [y] and its neighbor [z] *)

  Section LastTwo.
    Context colors path y z (entered : entering colors path top y) (onward : joined G y z) (z_blank : colors z = blank).
    Notation y_color := (unproblematic (around colors y)).
    Notation halfway := (update colors y y_color).

    Let search := entering_search _ _ _ _ _ _ _ _ entered.
    Let y_blank := entering_blank _ _ _ _ _ _ _ _ entered.
    Let differ := joined_differ _ _ _ simple onward.

    Lemma last_two u : u < n -> u = y \/ u = z \/ exists i, 0 < i <= top /\ u = path i /\ colors u = i.
    Proof.
      intro small. destruct (on_or_off path top u) as [(i & on & <-) | apart].
      { right. right. exists i. now destruct (path_colors _ _ _ _ _ _ _ search i on). }
      destruct (Nat.eq_dec u y) as [| not_y], (Nat.eq_dec u z) as [| not_z]; auto. enough (top + 3 <= n) by lia.
      apply (room G start path top [u; y; z]); [apply search | apply distinct_true; unfold distinct, has, any; strictly;
        lia |].
      intros w [<- | [<- | [<- | []]]]; [easy | ..];
        (split; [apply onward | now apply (blank_is_off _ _ _ _ _ _ _ _ search)]).
    Qed.

    Lemma y_color_spec : 0 < y_color <= top /\ ~ In (y_color + 1) (around colors y) /\
      forall c, 1 < c <= y_color -> In c (around colors y).
    Proof.
      pose proof (unproblematic_spec (around colors y)) as spec.
      rewrite (highest_is_height _ simple _ _ _ _ _ _ entered) in spec. cbv zeta in spec. intuition lia.
    Qed.

    Lemma seen_from_z c : In c (around halfway z) -> 0 < c <= top.
    Proof.
      intros (u & edge & <-)%in_around; [| apply onward]. pose proof (joined_differ _ _ _ simple edge).
      unfold update. destruct (Nat.eqb_spec u y); [apply y_color_spec |].
      destruct (last_two u) as [| [| (i & ? & _ & ->)]]; easy || apply edge.
    Qed.

    Section Painted.
      Context (z_color : color) (z_legal : 0 < z_color) (z_harmless : ~ In (z_color + 1) (around halfway z)).
      Notation final := (update halfway z z_color).

      Lemma final_colors : final y = y_color /\ final z = z_color /\ forall i, 0 < i <= top -> final (path i) = i /\
        halfway (path i) = i.
      Proof.
        rewrite update_elsewhere, !update_here by auto. do 2 (split; [easy |]). intros i on.
        rewrite !update_elsewhere by now apply (blank_is_off _ _ _ _ _ _ _ _ search).
        now destruct (path_colors _ _ _ _ _ _ _ search i on).
      Qed.

      Lemma all_painted u : u < n -> final u <> blank.
      Proof.
        destruct final_colors as (at_y & at_z & on_path). pose proof y_color_spec. unfold blank.
        intros [-> | [-> | (i & on & -> & _)]]%last_two; [| | specialize (on_path i on)]; lia.
      Qed.

      Lemma home_after_both i : 0 < i <= top -> wins_with final (path i).
      Proof.
        destruct final_colors as (at_y & at_z & on_path). apply home_from_path; [| exact all_painted].
        split; [apply search | | | |].
        - intros j on. destruct (on_path j on). simpl. lia.
        - intros u v edge _ _. apply all_painted, edge.
        - intros j u on edge%joined_both_ways apart _; [| easy].
          destruct (last_two u) as [-> | [-> | (l & other%apart & -> & _)]];
            [apply edge | rewrite at_y | rewrite at_z | easy]; intro misleads.
          + destruct y_color_spec as (_ & [] & _).
            replace (y_color + 1) with (colors (path j)); [now apply seen_around |].
            destruct (path_colors _ _ _ _ _ _ _ search j on). lia.
          + destruct z_harmless. replace (z_color + 1) with (halfway (path j)); [now apply seen_around |].
            destruct (on_path j on). lia.
        - right. right. exists (path 2). destruct (on_path 2) as [-> _]; [lia |].
          destruct search as [[<- _ edges _] _ _ _ _]; auto with zarith.
      Qed.

      (** The agent comes back to [y] only with one of these colorings. *)
      Lemma home_from_y : y_color = top \/ (y_color = z_color /\ z_color < top) -> wins_with final y.
      Proof.
        intro cases. destruct final_colors as (at_y & at_z & on_path).
        destruct y_color_spec as (legal & no_next & earlier).
        assert (y < n) as small by apply onward.
        assert (forall c, In c (around final y) <-> c = z_color \/ (c <> blank /\ In c (around colors y))) as seen.
        { intro c. rewrite !in_around by easy. split.
          - intros (u & edge & <-). pose proof (joined_differ _ _ _ simple edge).
            destruct (last_two u) as [| [-> | (i & on & -> & was)]]; [apply edge | easy | now left | right].
            destruct (on_path i on) as [-> _]. split; [unfold blank; lia | eauto].
          - intros [-> | (painted & u & edge & <-)]; [eauto |]. exists u. split; [easy |].
            now rewrite !update_elsewhere by congruence. }
        assert (In top (around final y)) as sees_top.
        { apply seen. right. split; [unfold blank; lia | apply (sees_parent _ simple _ _ _ _ _ _ _ entered); lia]. }
        assert (~ In blank (around final y)) as done by (rewrite seen; unfold blank; lia).
        assert (z_color + 1 <> y_color) as not_z.
        { contradict z_harmless. rewrite z_harmless, <- (update_here colors y y_color) at 1.
          now apply seen_around, joined_both_ways. }
        assert (forall to, answer_at final y = Move y_color to -> In to (around final y) -> to <> z_color ->
          wins_with final y) as to_path.
        { intros to answers there other. apply plain_move_wins with to; rewrite ?at_y; try easy. intros u edge wanted.
          pose proof (joined_differ _ _ _ simple edge).
          destruct (last_two u) as [| [-> | (i & on & -> & _)]];
            [apply edge | easy | congruence | now apply home_after_both]. }
        unfold Running.answer_at in to_path. rewrite at_y in to_path.
        destruct (sees_spec (y_color - 1) (around final y)) as [back | no_way_back].
        - apply (to_path (y_color - 1)); [| easy | lia].
          assert (y_color - 1 <> blank) by congruence. rewrite on_painted by (unfold blank in *; intuition lia).
          unfold goes_on_or_back.
          now destruct (sees_spec blank (around final y)), (sees_spec (y_color - 1) (around final y)).
        - destruct cases as [is_top | [same low]].
          { destruct no_way_back. apply seen. right. split; [unfold blank | apply earlier]; lia. }
          apply (to_path top); [| easy | lia]. unfold dfs_n. rewrite (none_false _ _ sees_top), (list_max_is _ top).
          + assert (y_color = 1 -> ~ In 2 (around final y)) by (rewrite seen; intros one; rewrite one in no_next;
              simpl in no_next; intuition lia).
            rewrite <- sees_true in *. unfold blank in *.
            repeat match goal with |- (if ?test then _ else _) = _ => destruct test eqn:?; [easy || lia |] end. lia.
          + easy.
          + intros c [-> | [_ below%below_list_max]]%seen; [lia |].
            now rewrite (highest_is_height _ simple _ _ _ _ _ _ entered) in below.
      Qed.
    End Painted.

    Lemma last_vertex_wins : wins_with halfway z.
    Proof.
      assert (z < n) as small by apply onward. assert (halfway z = blank) as bare by now rewrite update_elsewhere.
      pose proof (seen_around G halfway z y (joined_both_ways _ _ _ simple onward)) as sees_y.
      rewrite update_here in sees_y.
      set (near := around halfway z) in *. pose proof (list_max_among _ _ sees_y) as sees_max.
      apply seen_from_z in sees_max as max_legal.
      assert (sees blank near = false) as done by (destruct (sees_spec blank near) as [seen%seen_from_z |]; easy).
      assert (forall paint to, answer_at halfway z = Move paint to -> 0 < paint <= top -> ~ In (paint + 1) near ->
        In to near ->
        (to = y_color -> y_color = top \/ (y_color = paint /\ paint < top)) -> wins_with halfway z) as ends.
      { intros paint to answers legal harmless there if_back.
        apply move_wins with paint to; auto; [unfold may_paint; cbn [palette]; lia |].
        intros u edge wanted. pose proof (joined_differ _ _ _ simple edge).
        destruct (last_two u) as [-> | [| (i & on & -> & _)]]; [apply edge | | easy | now apply home_after_both].
        rewrite update_here in wanted. apply home_from_y; auto. easy. }
      assert (count_occ Nat.eq_dec near top <= 1 + one_if (y_color =? top)) as few.
      { unfold near. rewrite count_around. unfold neighbors. rewrite how_many_filter, <- (Nat.add_0_r (how_many _ _)).
        transitivity (times_top path + one_if (y_color =? top)); [| now rewrite (top_once _ _ search)].
        apply (total_compare y y); try apply onward. intros u u_small. unfold update.
        destruct (Nat.eqb_spec u y); [lia |].
        destruct (last_two u u_small) as [| [-> | (i & _ & is_u & ->)]]; [easy | unfold blank in *; lia |].
        destruct (Nat.eqb_spec i top) as [-> |]; [rewrite <- is_u, Nat.eqb_refl |]; lia. }
      pose proof (count_occ_In Nat.eq_dec near top) as counted. destruct (unproblematic_spec near) as (? & ? & _).
      unfold Running.answer_at, dfs_n in ends. fold near in ends. rewrite bare, done in ends.
      destruct (count_occ Nat.eq_dec near top) as [| [| [| more]]]; [| | | lia];
        cbn [blank Nat.eqb Nat.ltb Nat.leb andb] in ends.
      - assert (list_max near <> top) by (intro is_top; rewrite is_top in sees_max; apply counted in sees_max; lia).
        apply (ends (list_max near) (list_max near)); [| easy | intros high%below_list_max; lia | easy | lia].
        unfold dfs. now rewrite done, (none_false _ _ sees_y).
      - apply (ends (unproblematic near) top); auto; [lia | apply counted; lia].
      - apply (ends (unproblematic near) (first near)); auto; [lia | | lia]. now destruct near; [| left].
    Qed.
  End LastTwo.

  Lemma dfs_n_enters colors path height v :
    entering colors path height v -> is_sound_entry G m (dfs_n n) start code colors path height v.
  Proof.
    intro entered. pose proof entered as [search bare small _ _].
    pose proof (highest_is_height _ simple _ _ _ _ _ _ entered) as highest.
    assert (height <= top) as low by (destruct height; [lia | apply (path_colors _ _ _ _ _ _ _ search); lia]).
    destruct (Nat.eq_dec height top) as [-> | lower].
    2: { apply dfs_enters; auto; [| cbn [palette]; lia]. unfold Running.answer_at, dfs_n. rewrite bare.
         rewrite (proj1 (count_occ_not_In _ _ _)); [easy |]. intros high%below_list_max. lia. }
    assert (count_occ Nat.eq_dec (around colors v) top = 1) as once.
    { apply Nat.le_antisymm; [| apply count_occ_In, (sees_parent _ simple _ _ _ _ _ _ _ entered); lia].
      rewrite count_around. unfold neighbors. rewrite how_many_filter.
      transitivity (times_top path); [| now rewrite (top_once _ _ search)]. apply total_le. intros u u_small%in_range.
      destruct (on_or_off path top u) as [(i & on & <-) | apart].
      - destruct (path_colors _ _ _ _ _ _ _ search i on) as [-> _].
        destruct (Nat.eqb_spec i top) as [-> |]; [rewrite Nat.eqb_refl |]; lia.
      - pose proof (fun edge => finished _ _ _ _ _ _ _ search u v edge apart). pose proof (symmetric G simple u v).
        unfold joined, blank in *. destruct (u =? path top); lia. }
    assert (answer_at colors v = Move (unproblematic (around colors v))
      (if sees blank (around colors v) then blank else top)) as answers.
    { unfold Running.answer_at, dfs_n. now rewrite bare, once. }
    destruct (unproblematic_spec (around colors v)) as (legal & harmless & _). rewrite highest in legal.
    destruct (sees_spec blank (around colors v)) as [open | leaf].
    - apply wins_otherwise, (move_wins _ _ _ _ _ _ _ _ small answers); [unfold may_paint; cbn [palette]; lia | easy |].
      intros z edge z_blank. now apply (last_vertex_wins colors path).
    - apply leaves_a_leaf with (unproblematic (around colors v)); auto; cbn [palette]; try lia.
      intros i on edge misleads.
      apply harmless. replace (_ + 1) with (colors (path i)); [now apply seen_around |].
      destruct (path_colors _ _ _ _ _ _ _ search i on). lia.
  Qed.
End DfsN.

Theorem dfs_n_wins G : connected_simple G -> 5 <= size G -> wins {| palette := size G - 2; recolor :=
  false |} (running (dfs_n (size G))) G.
Proof.
  intros simple large start.
  apply depth_first_wins with (code := fun h => h); [easy | lia | now apply on_path | now apply dfs_n_enters].
Qed.
