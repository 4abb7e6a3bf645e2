(** * Without memory and without recoloring, no palette explores all graphs

    The adversary leads the agent along a path 0, 1, 2, ..., on which each vertex has one more blank neighbor. The agent
    must paint each vertex and go on, or it loses on a graph that ends in some other way. Then two vertices of the path
    have the same color, and it loses on the graph in which these two share their further neighbor. *)

From Adversary Require Export Connected Traps.

(** An edge is given from its lower end. *)
Definition graph_with (n : nat) (edge : vertex -> vertex -> bool) : graph :=
  {| size := n; adjacent u v := (u <? v) && edge u v || (v <? u) && edge v u |}.

Lemma graph_with_connected n edge : 0 < n -> (forall v, 0 < v < n -> exists u, u < v /\ edge u v = true) ->
  connected_simple (graph_with n edge).
Proof.
  intros some earlier. apply connected_from_first; [easy | simpl; lia | simpl; lia |]. cbn [size graph_with].
  induction v as [[| v] IH] using lt_wf_ind; intro small; [constructor |].
  destruct (earlier (S v)) as (u & lower & joined); [lia |]. apply walk_goes_on with u; [apply IH; lia |].
  apply in_neighbors. cbn [size adjacent graph_with]. lia.
Qed.

Lemma neighbors_are G v l : NoDup l -> (forall u, u < size G /\ adjacent G v u = true <-> In u l) ->
  Permutation (neighbors G v) l.
Proof.
  intros once same. apply NoDup_Permutation; [apply NoDup_filter, seq_NoDup | easy |]. intro u.
  now rewrite in_neighbors.
Qed.

(** ** The graphs. The path ends in t, and the further neighbor of its vertex u is t + 1 + u. *)

Definition on_path (t u v : nat) : bool := (v =? u + 1) && (v <=? t).
Definition comb (t u v : nat) : bool := on_path t u v || (u <=? t) && (v =? t + 1 + u) || (u =? t) && (v =? 2 * t + 2).

(** Both blank neighbors of t have two leaves. *)
Definition fork (t : nat) := graph_with (2 * t + 7) (fun u v =>
  comb t u v || (u =? 2 * t + 1) && ((v =? 2 * t + 3) || (v =? 2 * t + 4)) || (u =? 2 * t + 2) && (2 * t + 5 <=? v)).

(** They are joined, and have one leaf each. *)
Definition kite (t : nat) := graph_with (2 * t + 5) (fun u v =>
  comb t u v || (u =? 2 * t + 1) && (v <=? 2 * t + 3) || (u =? 2 * t + 2) && (v =? 2 * t + 4)).

(** The vertex i has the further neighbor of t, and t has that of i too. *)
Definition lasso (t i : nat) := graph_with (2 * t + 2) (fun u v =>
  on_path t u v || (u <=? t) && negb (u =? i) && (v =? t + 1 + u) || (u =? i) && (v =? 2 * t + 1) ||
  (u =? t) && (v =? t + 1 + i)).

Definition triangle := graph_with 3 (fun _ _ => true).

(** All that is needed of these graphs is linear arithmetic. [lia] is slow on a long list of edges, so it gets one at a
    time. *)
Ltac by_one_edge :=
  lazymatch goal with
  | |- _ || _ = true => apply orb_true_iff; (left + right); by_one_edge
  | |- _ && _ = true => apply andb_true_iff; split; by_one_edge
  | |- _ => lia
  end.

Ltac arithmetic :=
  intros; unfold is_fixed, fork, kite, lasso, triangle, comb, on_path, blank in *;
  cbn [size adjacent graph_with In] in *;
  repeat match goal with
  | |- _ <-> _ => split; [intros [] | intro]
  | |- _ /\ _ => split
  | cases : _ = _ \/ _ |- _ => destruct cases
  | edge : _ || _ = true |- _ => apply orb_true_iff in edge as [edge | edge]
  | edge : _ && _ = true |- _ => apply andb_true_iff in edge as []
  end; (by_one_edge || lia).

Ltac listed := apply neighbors_are; [repeat constructor; cbn [In]; lia | arithmetic].

Lemma fork_connected t : connected_simple (fork t).
Proof.
  apply graph_with_connected; [lia |]. intros v range.
  destruct (le_lt_dec v t); [exists (v - 1) | destruct (le_lt_dec v (2 * t + 1)); [exists (v - t - 1) |
    destruct (le_lt_dec v (2 * t + 2));
    [exists t | destruct (le_lt_dec v (2 * t + 4)); [exists (2 * t + 1) | exists (2 * t + 2)]]]]; arithmetic.
Qed.

Lemma kite_connected t : connected_simple (kite t).
Proof.
  apply graph_with_connected; [lia |]. intros v range.
  destruct (le_lt_dec v t); [exists (v - 1) | destruct (le_lt_dec v (2 * t + 1)); [exists (v - t - 1) |
    destruct (le_lt_dec v (2 * t + 3)); [exists (2 * t + 1) | exists (2 * t + 2)]]]; arithmetic.
Qed.

Lemma lasso_connected t i : i < t -> connected_simple (lasso t i).
Proof.
  intro earlier. apply graph_with_connected; [lia |]. intros v range.
  destruct (le_lt_dec v t); [exists (v - 1) | destruct (Nat.eq_dec v (t + 1 + i)); [exists t | exists (v - t - 1)]];
    arithmetic.
Qed.

Lemma triangle_connected : connected_simple triangle.
Proof. apply graph_with_connected; [lia |]. intros v range. exists 0. lia. Qed.

Section LowerBound.
  Context (k : nat) (agent : strategy unit).
  Context (explores : forall G, connected_simple G -> wins {| palette := k; recolor := false |} agent G).
  Notation act := (act agent).
  Notation action := (action agent).
  Notation winning := (winning k agent).

  Definition paint_of (a : answer unit) : color := match a with Go paint _ _ => paint | _ => blank end.

  (** The color that the vertex t of the path gets. *)
  Fixpoint trail (t : nat) : color :=
    paint_of (act blank (match t with 0 => [] | S u => [trail u] end ++ [blank; blank])).

  Definition goes_on (t : nat) : Prop :=
    act blank (match t with 0 => [] | S u => [trail u] end ++ [blank; blank]) = Go (trail t) blank tt /\
    0 < trail t <= k.

  Definition painted_below (t : nat) (v : vertex) : color := if v <? t then trail v else blank.

  Lemma blank_from t v : t <= v -> painted_below t v = blank.
  Proof. unfold painted_below. now intros ->%Nat.ltb_ge. Qed.

  Lemma trail_below t v : v < t -> painted_below t v = trail v.
  Proof. unfold painted_below. now intros ->%Nat.ltb_lt. Qed.

  Definition is_on_comb (G : graph) (t u next side : nat) : Prop :=
    u < next /\ u < side /\ next <> side /\ (u < t -> next = S u) /\
    forall w, w < size G /\ adjacent G u w = true <-> S w = u \/ w = next \/ w = side.

  Lemma walked G t z : connected_simple G -> t < z -> (forall u, u <= t -> goes_on u) ->
    (forall u, u <= t -> exists next side, is_on_comb G t u next side) ->
    forall w, t < w < size G /\ adjacent G t w = true /\ w <> z -> winning G z (painted_below (S t)) w.
  Proof.
    intros simple beyond good shape.
    assert (forall u w, u <= t -> u < w < size G /\ adjacent G u w = true /\ w <> z ->
      winning G z (painted_below u) u -> winning G z (painted_below (S u)) w) as step.
    { intros u w on target wins. destruct (shape u on) as (next & side & ? & ? & ? & _ & beside).
      destruct (good u on) as [moves _].
      apply winning_ext with (update (painted_below u) u (trail u)).
      - apply winning_onward with blank; auto; try lia; [| apply blank_from; lia].
        rewrite <- moves, (action_is _ _ _ _ (match u with 0 => [] | S v => [v] end ++ [next; side])).
        + destruct u; cbn [map app]; now rewrite ?(trail_below (S u) u), !blank_from by lia.
        + apply neighbors_are; [| intro v; rewrite beside]; destruct u; cbn [app]; repeat apply NoDup_cons;
            try apply NoDup_nil; cbn [In]; lia.
      - intro v. unfold update, painted_below.
        destruct (Nat.eqb_spec v u) as [-> |]; [now replace (u <? S u) with true by lia |].
        now replace (v <? S u) with (v <? u) by lia. }
    intros w target. apply step; auto. enough (forall u, u <= t -> winning G z (painted_below u) u) by auto.
    induction u as [| u IH]; intro on; [apply winning_at_first; auto; lia |]. apply step; [lia | | apply IH; lia].
    destruct (shape u) as (next & side & _ & _ & _ & onward & beside); [lia |]. specialize (beside (S u)). lia.
  Qed.

  Lemma first_goes_on : goes_on 0.
  Proof.
    pose proof (winning_at_first k agent _ triangle_connected 2 (explores _ triangle_connected) ltac:(lia)) as wins.
    destruct (winning_moves _ _ _ triangle_connected _ _ _ wins) as (paint & _u & moves & _ & _ & legal & _);
      [easy | simpl; lia |].
    change (act blank [blank; blank] = Go paint blank tt) in moves. unfold goes_on. cbn [trail app]. rewrite moves.
    cbn [paint_of].
    destruct paint; [exfalso | split; [easy | lia]]. revert wins.
    apply (trapped _ _ _ triangle_connected _ (fun v => v <? 2) [0; 1]); [| arithmetic ..].
    repeat apply Forall_cons; [apply holds_by_luring with 1 blank | apply holds_by_luring with 0 blank | constructor];
      easy || arithmetic.
  Qed.

  Section Next.
    Context (t : nat) (so_far : forall u, u <= t -> goes_on u).
    Notation colors := (painted_below (S t)).
    Notation y := (2 * t + 1).
    Notation x := (2 * t + 2).
    Notation z := (2 * t + 3).
    Notation decision := (act blank [trail t; blank; blank]).

    Lemma colors_spec u : (u <= t -> colors u <> blank) /\ (t < u -> colors u = blank).
    Proof.
      split; intro on; [rewrite trail_below by lia; destruct (so_far u on); unfold blank; lia | now apply blank_from].
    Qed.

    Lemma reached G : connected_simple G -> G = fork t \/ G = kite t -> forall w, w = x \/ w = y ->
      winning G z colors w.
    Proof.
      intros simple kind w target. apply walked; [easy | lia | easy | | destruct kind as [-> | ->]; arithmetic].
      intros u on. destruct (Nat.eq_dec u t); [exists x | exists (S u)]; exists (t + 1 + u);
        destruct kind as [-> | ->]; (do 4 (split; [lia |])); arithmetic.
    Qed.

    Lemma sees_trail G now v a b : Permutation (neighbors G v) [t; a; b] -> now t = trail t ->
      now v = blank /\ now a = blank /\ now b = blank ->
      action G now v = decision.
    Proof.
      intros beside behind (own & first & second). rewrite (action_is _ _ _ _ _ beside). cbn [map]. congruence.
    Qed.

    Let behind : colors t = trail t := trail_below _ _ (le_n _).

    Lemma at_y : action (fork t) colors y = decision.
    Proof. apply sees_trail with z (2 * t + 4); [listed | easy | now rewrite !blank_from by lia]. Qed.

    (** If it leaves the vertex blank and goes on, it may go back and forth between two such vertices. *)
    Lemma not_onward_unpainted : decision <> Go blank blank tt.
    Proof.
      intro moves. generalize (reached _ (kite_connected t) (or_intror eq_refl) y (or_intror eq_refl)).
      apply (trapped _ _ _ (kite_connected t) _ (fun v => (v =? x) || (v =? y)) [x; y]); [| arithmetic ..].
      repeat apply Forall_cons; [apply holds_by_luring with y blank | apply holds_by_luring with x blank | constructor];
        try arithmetic;
        rewrite blank_from, <- moves by lia; [apply sees_trail with y (2 * t + 4) | apply sees_trail with x z];
        solve [listed | easy | now rewrite !blank_from by lia].
    Qed.

    Definition beyond_y (v : vertex) : bool := (v =? z) || (v =? 2 * t + 4).

    (** If it leaves the vertex blank and goes back, it always does, and never sees the leaves. *)
    Lemma not_back_unpainted : decision <> Go blank (trail t) tt.
    Proof.
      intro moves. generalize (reached _ (fork_connected t) (or_introl eq_refl) y (or_intror eq_refl)).
      apply (trapped _ _ _ (fork_connected t) _ (fun v => negb (beyond_y v)) [y]); unfold beyond_y; [| arithmetic ..].
      repeat apply Forall_cons; [| constructor].
      apply holds_by_luring with t blank; [now rewrite at_y, behind | arithmetic | arithmetic |].
      intro u. pose proof (colors_spec u). arithmetic.
    Qed.

    (** If it paints and goes back, it must do so on both. From t it then always goes to them, or never. *)
    Lemma not_back_painted paint : paint <> blank -> decision <> Go paint (trail t) tt.
    Proof.
      intros painted moves. pose proof (fork_connected t) as simple. set (one := update colors x paint).
      set (two := update one y paint).
      assert (forall u, (u <= t -> one u <> blank /\ two u <> blank) /\ (u = y -> one u = blank /\ two u = paint) /\
                        (u = x -> one u = paint /\ two u = paint)) as spec.
      { intro u. pose proof (colors_spec u). unfold two, one, update.
        destruct (Nat.eqb_spec u x), (Nat.eqb_spec u y); lia. }
      assert (one t = trail t) as still by (unfold one; now rewrite update_elsewhere by lia).
      assert (winning (fork t) z one t) as wins.
      { apply winning_onward with (trail t); try arithmetic; [easy | apply reached; auto |]. rewrite <- moves.
        apply sees_trail with (2 * t + 5) (2 * t + 6); [listed | easy | now rewrite !blank_from by lia]. }
      destruct (goes_to (action (fork t) one t) blank) eqn:onward.
      2: { revert wins.
           apply (trapped _ _ _ simple _ (fun v => negb ((v =? y) || beyond_y v)) [t]); unfold beyond_y;
             [| arithmetic ..].
           repeat apply Forall_cons; [| constructor]. apply holds_by_avoiding with blank; [easy | now apply spec |].
           intro u. specialize (spec u). arithmetic. }
      destruct (winning_moves _ _ _ simple _ _ _ wins) as (kept & u & goes & _ & _ & _ & keeps); try arithmetic.
      rewrite goes in onward. apply Nat.eqb_eq in onward. rewrite keeps, onward in goes by now apply spec.
      apply winning_onward with (paint := one t) (to := blank) (u := y) in wins; try arithmetic; auto;
        [| now apply spec].
      apply winning_ext with (colors' := one) in wins;
        [| intro v; unfold update at 1; now destruct (Nat.eqb_spec v t) as [-> |]].
      apply winning_onward with (paint := paint) (to := trail t) (u := t) in wins; try arithmetic; auto.
      2: { rewrite <- moves. apply sees_trail with z (2 * t + 4); [listed | easy |]. unfold one.
           now rewrite !update_elsewhere, !blank_from by lia. }
      fold two in wins. clear u goes onward keeps. destruct (goes_to (action (fork t) two t) paint) eqn:again.
      - destruct (action (fork t) two t) as [| | last to [] |] eqn:goes; try easy. apply Nat.eqb_eq in again.
        apply winning_anyhow in wins. revert wins.
        apply (trapped _ _ _ simple _ (fun v => (v =? t) || (y <=? v) && (v <? 2 * t + 7)) [t]);
          [| arithmetic | arithmetic |].
        + repeat apply Forall_cons; [| constructor].
          apply holds_by_luring with y last; [| pose proof (spec t) | |]; try arithmetic.
          * rewrite goes. f_equal. specialize (spec y). lia.
          * intro u. specialize (spec u). arithmetic.
        + right. destruct (Nat.eq_dec t 0) as [root |]; [right | left; lia]. split; [now left |]. congruence.
      - revert wins. apply (trapped _ _ _ simple _ (fun v => v <? y) [t]); [| arithmetic ..].
        repeat apply Forall_cons; [| constructor]. apply holds_by_avoiding with paint; [easy | now apply spec |].
        intro u. specialize (spec u). arithmetic.
    Qed.

    Lemma next_goes_on : goes_on (S t).
    Proof.
      pose proof (reached _ (fork_connected t) (or_introl eq_refl) y (or_intror eq_refl)) as wins.
      destruct (winning_moves _ _ _ (fork_connected t) _ _ _ wins) as (paint & u & moves & small & edge & legal & _);
        try arithmetic.
      rewrite at_y in moves. unfold goes_on. change (trail (S t)) with (paint_of decision). cbn [app].
      assert (u = t \/ t < u) as [-> | further] by arithmetic.
      - rewrite behind in moves.
        destruct paint; [now apply not_back_unpainted in moves | now apply not_back_painted in moves].
      - rewrite blank_from in moves by easy. rewrite moves. destruct paint; [now apply not_onward_unpainted in moves |].
        split; [easy | simpl; lia].
    Qed.

    (** From the shared neighbor the adversary leads back to i. From there the agent always goes on to i + 1, or
        never. *)
    Lemma no_color_twice i : i < t -> trail i <> trail t.
    Proof.
      intros earlier same. pose proof (lasso_connected t i earlier) as simple.
      assert (winning (lasso t i) (t + 1 + i) colors y) as wins.
      { apply walked; [easy | lia | easy | | arithmetic]. intros u on.
        destruct (Nat.eq_dec u t);
          [exists (t + 1 + i), y | exists (S u); destruct (Nat.eq_dec u i); [exists y | exists (t + 1 + u)]];
          (do 4 (split; [lia |])); arithmetic. }
      destruct (winning_moves _ _ _ simple _ _ _ wins) as (paint & u & moves & small & edge & _); try arithmetic.
      replace (colors u) with (colors i) in moves by (assert (u = i \/ u = t) as [-> | ->] by arithmetic;
        now rewrite ?trail_below by lia).
      clear u small edge.
      apply winning_onward with (paint := paint) (to := colors i) (u := i) in wins; try arithmetic; auto.
      set (now := update colors y paint) in *.
      assert (forall u, u <= t -> now u <> blank) as spec by (intros u on; unfold now; rewrite update_elsewhere by lia;
        now apply colors_spec).
      assert (forall inside, inside i = true -> holds agent (lasso t i) now inside [i; y] y) as shared.
      { intros inside caught. split; [intro u; specialize (spec u); arithmetic |]. intros again to next goes. split.
        - unfold now. rewrite update_here. intros ->.
          enough (action (lasso t i) now y = action (lasso t i) colors y) by congruence.
          assert (forall u, now u = colors u) as unchanged
            by (intro u; unfold now, update; destruct (Nat.eqb_spec u y); [now rewrite blank_from by lia | easy]).
          unfold Traps.action. now rewrite unchanged, (map_ext _ _ unchanged).
        - intros u small edge <-. exists i. repeat split; try arithmetic. unfold now.
          assert (u = i \/ u = t) as [-> | ->] by arithmetic; now rewrite ?update_elsewhere, ?trail_below by lia. }
      destruct (goes_to (action (lasso t i) now i) (now (S i))) eqn:onward.
      - destruct (action (lasso t i) now i) as [| | last to [] |] eqn:goes; try easy. apply Nat.eqb_eq in onward as ->.
        apply winning_anyhow in wins. revert wins.
        apply (trapped _ _ _ simple _ (fun v => (i <=? v) && (v <=? t) || (t + 1 + i <=? v) && (v <=? y)) [i; y]);
          [| arithmetic | arithmetic |].
        + repeat apply Forall_cons; [| apply shared; lia | constructor].
          apply holds_by_luring with (S i) last; [easy | specialize (spec i) | | intro u; specialize (spec u)];
            arithmetic.
        + right. destruct i; [right | left; lia]. now rewrite goes; split; [left |].
      - revert wins.
        apply (trapped _ _ _ simple _ (fun v => (v <=? i) || (t <? v) && (v <? t + 1 + i) || (v =? y)) [i; y]);
          [| arithmetic ..].
        repeat apply Forall_cons; [| apply shared; lia | constructor].
        apply holds_by_avoiding with (now (S i)); [easy | apply spec; lia |].
        intros u small edge. specialize (spec u). split; [| intro outside; f_equal]; arithmetic.
    Qed.
  End Next.

  Lemma all_go_on t : goes_on t.
  Proof. induction t as [[| t] IH] using lt_wf_ind; [apply first_goes_on | apply next_goes_on; auto with arith]. Qed.

  Lemma too_many_colors : False.
  Proof.
    enough (length (map trail (seq 0 (S k))) <= length (seq 1 k)) as few
      by (rewrite map_length, !seq_length in few; lia).
    apply NoDup_incl_length.
    - apply (NoDup_nth _ 0). rewrite map_length, seq_length. intros i j ? ?. rewrite !nth_map_seq by easy.
      pose proof (no_color_twice i (fun u _ => all_go_on u) j).
      pose proof (no_color_twice j (fun u _ => all_go_on u) i). lia.
    - intros c (t & <- & _)%in_map_iff. apply in_seq. destruct (all_go_on t). lia.
  Qed.
End LowerBound.

Theorem no_palette_suffices k (agent : strategy unit) :
  ~ forall G, connected_simple G -> wins {| palette := k; recolor := false |} agent G.
Proof. exact (too_many_colors k agent). Qed.
