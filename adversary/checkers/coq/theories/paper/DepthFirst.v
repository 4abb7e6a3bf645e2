(** * What the three depth-first searches have in common

    The agent keeps a path from the start, and the vertex at the height h of that path has the color [code h]. A painted
    vertex that has left the path has no blank neighbor. And it never has the color that a neighbor on the path looks
    for when it goes back. So the agent goes back along the path. *)

From Adversary Require Export Running.

Section DepthFirst.
  Context (G : graph) (simple : connected_simple G) (m : model) (a : algorithm) (start : vertex) (code : nat -> color).
  Notation n := (size G).
  Notation wins_with := (wins_with G m a start).
  Notation answer_at := (answer_at G a).

  (** Its vertices are [path 1], ..., [path height]. *)
  Record is_path (path : nat -> vertex) (height : nat) : Prop := {
    path_start : 0 < height -> path 1 = start;
    path_small : forall i, 0 < i <= height -> path i < n;
    path_joined : forall i, 0 < i < height -> joined G (path i) (path (S i));
    path_simple : forall i j, 0 < i <= height -> 0 < j <= height -> path i = path j -> i = j
  }.

  Definition off (path : nat -> vertex) (height : nat) (v : vertex) : Prop := forall i, 0 < i <= height -> path i <> v.

  Record searching (colors : vertex -> color) (path : nat -> vertex) (height : nat) : Prop := {
    has_path : is_path path height;
    path_colors : forall i, 0 < i <= height -> colors (path i) = code i /\ 0 < code i <= palette m;
    finished : forall u v, joined G u v -> off path height u -> colors u <> blank -> colors v <> blank;
    harmless : forall i u, 0 < i <= height -> joined G (path i) u -> off path height u -> colors u <> blank ->
      colors u <> code (i - 1);
    second_color : forall u, colors u = blank \/ colors u = code 1 \/ exists v, joined G start v /\ colors v = code 2 /\
    code 2 <> blank
  }.

  (** The agent has come to the blank vertex [v], which would lengthen the path. *)
  Record entering colors path height (v : vertex) : Prop := {
    entering_search : searching colors path height;
    entering_blank : colors v = blank;
    entering_small : v < n;
    entering_from : 0 < height -> joined G (path height) v;
    entering_first : height = 0 -> v = start /\ forall u, colors u = blank
  }.

  Lemma on_or_off path height v : (exists i, 0 < i <= height /\ path i = v) \/ off path height v.
  Proof.
    induction height as [| h [(i & ? & ?) | lower]]; [right; intros i; lia | left; exists i; lia |].
    destruct (Nat.eq_dec (path (S h)) v); [left; exists (S h); lia | right]. intros i on. specialize (lower i).
    destruct (Nat.eq_dec i (S h)) as [-> |]; lia.
  Qed.

  Lemma blank_is_off colors path height v : searching colors path height -> colors v = blank -> off path height v.
  Proof. intros search unpainted i on%(path_colors _ _ _ search) <-. unfold blank in *. lia. Qed.

  Lemma room path height others : is_path path height -> NoDup others ->
    (forall v, In v others -> v < n /\ off path height v) -> height + length others <= n.
  Proof.
    revert others. induction height as [| h IH]; intros others [? small ? differ] once apart.
    - rewrite <- (seq_length n 0). apply NoDup_incl_length; [easy |]. intros v []%apart. now apply in_range.
    - rewrite Nat.add_succ_comm. apply (IH (path (S h) :: others)).
      + split; intros; auto with zarith.
      + constructor; [| easy]. intros [_ other]%apart. apply (other (S h)); [lia | easy].
      + intros v [<- | [? other]%apart]; (split; [auto with zarith |]); intros i on;
          [intro same; apply differ in same | apply other]; lia.
  Qed.

  Section Entering.
    Context colors path height v (entered : entering colors path height v).

    Lemma painted_neighbor c : In c (around G colors v) ->
      c = blank \/ exists i, 0 < i <= height /\ joined G v (path i) /\ c = code i.
    Proof.
      destruct entered as [search unpainted small _ _]. intros (u & edge & <-)%in_around; [| easy].
      destruct (Nat.eq_dec (colors u) blank) as [| painted]; [now left | right].
      destruct (on_or_off path height u) as [(i & on & <-) | apart].
      - exists i. now destruct (path_colors _ _ _ search i on).
      - now destruct (finished _ _ _ search u v (joined_both_ways _ _ _ simple edge)).
    Qed.

    Lemma sees_parent : 0 < height -> In (code height) (around G colors v).
    Proof.
      destruct entered as [search _ _ from _]. intro some.
      destruct (path_colors _ _ _ search height) as [<- _]; [lia |].
      apply seen_around, joined_both_ways; auto.
    Qed.

    Lemma longer_path : is_path (update path (S height) v) (S height).
    Proof.
      destruct entered as [search unpainted small from first]. apply (blank_is_off _ _ _ _ search) in unpainted.
      destruct (has_path _ _ _ search) as [begins all_small edges differ]. unfold update. split.
      - destruct (Nat.eqb_spec 1 (S height)); intros _; [apply first | apply begins]; lia.
      - intros i on. destruct (Nat.eqb_spec i (S height)); auto with zarith.
      - intros i on. replace (i =? S height) with false by lia.
        destruct (Nat.eqb_spec (S i) (S height)) as [[= ->] |]; auto with zarith.
      - intros i j ? ?. pose proof (unpainted i). pose proof (unpainted j). specialize (differ i j).
        destruct (Nat.eqb_spec i (S height)), (Nat.eqb_spec j (S height)); lia.
    Qed.

    Lemma second_color_kept paint :
      (height = 0 -> paint = code 1) -> (height = 1 -> paint = code 1 \/ paint = code 2) ->
      paint <> blank -> let colors' := update colors v paint in
      forall u, colors' u = blank \/ colors' u = code 1 \/ exists w, joined G start w /\ colors' w = code 2 /\
      code 2 <> blank.
    Proof.
      destruct entered as [search unpainted _ from _]. destruct (has_path _ _ _ search) as [begins _ edges _].
      intros at_root below_root painted colors' u.
      assert (forall w, joined G start w -> colors w = code 2 -> code 2 <> blank -> exists w, joined G start w /\
        colors' w = code 2 /\ code 2 <> blank) as kept.
      { intros w ? ? ?. exists w. unfold colors'. now rewrite update_elsewhere by congruence. }
      unfold colors' at 1 2.
      destruct (Nat.eq_dec u v) as [-> |]; [rewrite update_here | rewrite update_elsewhere by easy].
      - destruct height as [| [| h]]; [auto | destruct below_root as [| second]; auto |]; right; right.
        + exists v. unfold colors'. rewrite update_here, <- begins, <- second; auto.
        + destruct (path_colors _ _ _ search 2); [lia |].
          apply (kept (path 2)); [rewrite <- begins; auto with zarith | easy | unfold blank; lia].
      - destruct (second_color _ _ _ search u) as [| [| (w & ? & ? & ?)]]; eauto.
    Qed.

    Lemma search_deeper : 0 < code (S height) <= palette m ->
      searching (update colors v (code (S height))) (update path (S height) v) (S height).
    Proof.
      intro legal. pose proof entered as [search unpainted small _ _].
      pose proof (blank_is_off _ _ _ _ search unpainted) as new.
      assert (forall u, off (update path (S height) v) (S height) u -> u <> v /\ off path height u) as was_off.
      { intros u apart. split; [specialize (apart (S height)); rewrite update_here in apart; lia |].
        intros i on. specialize (apart i). rewrite update_elsewhere in apart; lia. }
      split; [apply longer_path | | | | apply second_color_kept; intros; subst; auto; unfold blank; lia].
      - intros i on. destruct (Nat.eq_dec i (S height)) as [-> |]; [now rewrite !update_here |].
        rewrite (update_elsewhere path), update_elsewhere by (easy || apply new; lia). apply search. lia.
      - intros u w edge [other apart]%was_off. rewrite update_elsewhere by easy. intro painted.
        pose proof (finished _ _ _ search u w edge apart painted). now rewrite update_elsewhere by congruence.
      - intros i u on edge [other apart]%was_off. rewrite update_elsewhere by easy. intro painted.
        destruct (Nat.eq_dec i (S height)) as [-> |];
          [rewrite update_here in edge | rewrite update_elsewhere in edge by easy].
        + now destruct (finished _ _ _ search u v (joined_both_ways _ _ _ simple edge)).
        + apply (harmless _ _ _ search); auto. lia.
    Qed.

    Lemma search_after_leaf paint : 0 < height -> ~ In blank (around G colors v) -> paint <> blank ->
      (forall i, 0 < i <= height -> joined G v (path i) -> paint <> code (i - 1)) ->
      (height = 1 -> paint = code 1 \/ paint = code 2) -> searching (update colors v paint) path height.
    Proof.
      intros some leaf painted no_harm below_root. pose proof entered as [search unpainted small _ _].
      pose proof (blank_is_off _ _ _ _ search unpainted) as new.
      split; [apply search | | | | apply second_color_kept; auto; lia].
      - intros i on. rewrite update_elsewhere by auto. now apply search.
      - intros u w edge apart. unfold update. destruct (w =? v); [easy |]. destruct (Nat.eqb_spec u v) as [-> |].
        + intros _ bare. apply leaf. rewrite <- bare. now apply seen_around.
        + now apply (finished _ _ _ search).
      - intros i u on edge apart. unfold update. destruct (Nat.eqb_spec u v) as [-> |]; [auto using joined_both_ways |].
        now apply (harmless _ _ _ search).
    Qed.
  End Entering.

  (** ** What an algorithm must do *)

  (** An edge between two vertices of the path misleads neither of them. *)
  Context (codes_differ : forall path height i j, is_path path height -> 0 < i < j -> j <= height ->
    joined G (path j) (path i) ->
    code j <> code (i - 1) /\ (code i = code (j - 1) -> i = j - 1)).

  Definition goes_on_or_back (paint back : color) (around : list color) : answer unit :=
    if sees blank around then Move paint blank else if sees back around then Move paint back else Stop.

  Context (on_path : forall colors path height, searching colors path (S height) ->
    answer_at colors (path (S height)) = goes_on_or_back (code (S height)) (code height)
    (around G colors (path (S height)))).

  Lemma search_shallower colors path height :
    searching colors path (S height) -> ~ In blank (around G colors (path (S height))) ->
    searching colors path height.
  Proof.
    intros search done. pose proof (has_path _ _ _ search) as whole.
    assert (forall u, off path height u -> u = path (S height) \/ off path (S height) u) as cases.
    { intros u apart. destruct (Nat.eq_dec u (path (S height))); [now left | right]. intros i on. specialize (apart i).
      destruct (Nat.eq_dec i (S height)) as [-> |]; lia. }
    split; [destruct whole; split; auto with zarith | intros i on; apply search; lia | | | apply search].
    - intros u v edge [-> | apart]%cases; [| now apply (finished _ _ _ search)]. intros _ bare. apply done.
      rewrite <- bare.
      now apply seen_around.
    - intros i u on edge [-> | apart]%cases; [| apply (harmless _ _ _ search); auto; lia]. intros _.
      destruct (path_colors _ _ _ search (S height)) as [-> _]; [lia |].
      apply (codes_differ path (S height)); auto using joined_both_ways; lia.
  Qed.

  (** On the path, the agent goes back until it finds a blank neighbor, or stops on the start. *)
  Lemma backtracking_wins colors path :
    (forall height v, 0 < height -> entering colors path height v -> wins_with colors v) ->
    forall height, searching colors path (S height) -> wins_with colors (path (S height)).
  Proof.
    intros onward height. induction height as [height IH] using lt_wf_ind. intro search.
    pose proof (on_path _ _ _ search) as answers. unfold goes_on_or_back in answers.
    pose proof (has_path _ _ _ search) as whole.
    destruct (path_colors _ _ _ search (S height)) as [own legal]; [lia |]. rewrite <- own in answers, legal.
    assert (path (S height) < n) as small by (apply whole; lia).
    destruct (sees_spec blank (around G colors (path (S height)))) as [open | done].
    { apply plain_move_wins with blank; try easy. intros u edge bare. apply (onward (S height)); [lia |].
      split; try easy. apply edge. }
    assert (forall u, joined G (path (S height)) u -> colors u = code height -> 0 < height /\ u = path height)
      as only_parent.
    { intros u edge wanted. destruct (on_or_off path (S height) u) as [(i & on & <-) | apart].
      - assert (i <> S height) by (intros ->; now apply joined_differ in edge).
        destruct (codes_differ path (S height) i (S height)) as [_ parent]; auto; try lia.
        rewrite Nat.sub_succ, Nat.sub_0_r in parent. apply (path_colors _ _ _ search) in on as colored.
        rewrite <- parent; lia.
      - destruct (harmless _ _ _ search (S height) u); auto; [lia | | now rewrite Nat.sub_succ, Nat.sub_0_r].
        intro bare. apply done. rewrite <- bare. now apply seen_around. }
    pose proof (search_shallower _ _ _ search done) as shallower.
    destruct (sees_spec (code height) (around G colors (path (S height)))) as [back | no_way_back].
    - apply plain_move_wins with (code height); try easy. intros u edge [some ->]%only_parent; [| easy].
      destruct height; [easy | auto].
    - destruct height as [| h].
      + rewrite (path_start _ _ whole) in * by lia. apply stop_wins; auto. intros u v edge known.
        apply (finished _ _ _ shallower u); [easy | intro i; lia |].
        destruct known as [-> |]; [unfold blank; lia | easy].
      + destruct no_way_back. destruct (path_colors _ _ _ search (S h)) as [<- _]; [lia |].
        apply seen_around, joined_both_ways, whole; [easy | lia].
  Qed.

  (** On a blank vertex, the algorithm does one of these. *)
  Inductive is_sound_entry colors (path : nat -> vertex) (height : nat) (v : vertex) : Prop :=
  | goes_deeper : In blank (around G colors v) -> answer_at colors v = Move (code (S height)) blank ->
      0 < code (S height) <= palette m -> is_sound_entry colors path height v
  | leaves_a_leaf paint : ~ In blank (around G colors v) -> 0 < height ->
  answer_at colors v = Move paint (code height) ->
      0 < paint <= palette m -> (forall i, 0 < i <= height -> joined G v (path i) -> paint <> code (i - 1)) ->
      (height = 1 -> paint = code 1 \/ paint = code 2) -> is_sound_entry colors path height v
  | is_alone : ~ In blank (around G colors v) -> height = 0 -> answer_at colors v = Stop ->
  is_sound_entry colors path height v
  | wins_otherwise : wins_with colors v -> is_sound_entry colors path height v.

  Context (on_blank : forall colors path height v, entering colors path height v ->
    is_sound_entry colors path height v).

  Lemma entering_wins colors : forall path height v, entering colors path height v -> wins_with colors v.
  Proof.
    induction colors as [colors IH] using (induction_ltof1 _ (blanks G)). unfold ltof in IH.
    intros path height v entered.
    pose proof entered as [search unpainted small from first].
    assert (forall paint, 0 < paint <= palette m ->
      may_paint m (colors v) paint = true /\ blanks G (update colors v paint) < blanks G colors) as painting.
    { intros paint legal. split; [unfold may_paint; lia | apply fewer_blanks; auto; unfold blank; lia]. }
    destruct (on_blank _ _ _ _ entered) as [open answers legal | paint leaf some answers legal no_harm below_root |
      alone root stops |];
      [| | | easy].
    - apply (move_wins _ _ _ _ _ _ _ _ small answers); [now apply painting | easy |]. intros u edge bare.
      apply (IH _ (proj2 (painting _ legal)) (update path (S height) v) (S height)).
      split; [now apply search_deeper | | apply edge | now rewrite update_here | easy].
      now rewrite update_elsewhere by now apply (joined_differ G).
    - apply (move_wins _ _ _ _ _ _ _ _ small answers); [now apply painting | now apply (sees_parent colors path) |].
      intros u edge wanted. replace u with (path height).
      + destruct height as [| h]; [easy |]. apply backtracking_wins; [intros ? ? _; now apply IH, painting |].
        apply search_after_leaf; auto. unfold blank. lia.
      + destruct (on_or_off path height u) as [(i & on & <-) | apart].
        * destruct (codes_differ _ _ i (S height) (longer_path _ _ _ _ entered)) as [_ parent]; try lia.
          { now rewrite update_here, update_elsewhere by lia. }
          rewrite Nat.sub_succ, Nat.sub_0_r in parent. apply (path_colors _ _ _ search) in on. f_equal. lia.
        * destruct (finished _ _ _ search u v (joined_both_ways _ _ _ simple edge)); auto.
          intro bare. apply leaf. rewrite <- bare. now apply seen_around.
    - destruct (first root) as [-> bare]. apply stop_wins; auto.
      intros u w edge [-> | painted]; [| now rewrite bare in painted].
      destruct alone. rewrite <- (bare w). now apply seen_around.
  Qed.

  Theorem depth_first_wins : start < n -> wins_from m (running a) G start (opening (running a) start).
  Proof.
    intro small. apply opening_wins_with, (entering_wins _ (fun _ => 0) 0). split; try easy.
    split; [split | ..]; auto; intros; easy || lia.
  Qed.
End DepthFirst.
