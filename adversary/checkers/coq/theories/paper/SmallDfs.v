(** * SmallDFS explores every graph of circumference at most k with 2k - 1 colors

    An edge between two vertices of the path closes a cycle, so their heights differ by less than k. Then their colors
    tell which is the higher. *)

From Adversary Require Export DepthFirst.

Section Wrap.
  Context (modulus : nat) (positive : 0 < modulus).

  Lemma remainder_of_small x : x < 2 * modulus -> x mod modulus = if x <? modulus then x else x - modulus.
  Proof.
    intro small. symmetry.
    destruct (Nat.ltb_spec x modulus); [apply Nat.mod_unique with 0 | apply Nat.mod_unique with 1]; lia.
  Qed.

  Lemma wrap_range x : 0 < wrap x modulus <= modulus.
  Proof. unfold wrap. pose proof (Nat.mod_upper_bound (x + modulus - 1) modulus). lia. Qed.

  Lemma wrap_small x : x <= modulus + 1 ->
    wrap x modulus = if x =? 0 then modulus else if x =? modulus + 1 then 1 else x.
  Proof.
    intro small. unfold wrap. destruct (Nat.eqb_spec x (modulus + 1)) as [-> |].
    - replace (modulus + 1 + modulus - 1) with (2 * modulus) by lia. rewrite Nat.mod_mul by lia. compare_numbers; lia.
    - rewrite remainder_of_small by lia. destruct (Nat.ltb_spec (x + modulus - 1) modulus), (Nat.eqb_spec x 0); lia.
  Qed.

  Lemma wrap_further x y : x <= y <= x + modulus ->
    wrap y modulus = wrap x modulus + (y - x) \/ wrap y modulus + modulus = wrap x modulus + (y - x).
  Proof.
    intro close. pose proof (wrap_range x). unfold wrap in *.
    replace (y + modulus - 1) with (x + modulus - 1 + (y - x)) by lia.
    rewrite <- Nat.add_mod_idemp_l, (remainder_of_small (_ + (y - x))) by lia. destruct Nat.ltb eqn:small; lia.
  Qed.

  Lemma wrap_next x : wrap (wrap x modulus + 1) modulus = wrap (S x) modulus.
  Proof.
    pose proof (wrap_range x). pose proof (wrap_range (S x)). pose proof (wrap_further x (S x)).
    rewrite (wrap_small (_ + 1)) by lia.
    destruct (Nat.eqb_spec (wrap x modulus + 1) 0), (Nat.eqb_spec (wrap x modulus + 1) (modulus + 1)); lia.
  Qed.

  Lemma wrap_previous x : wrap (wrap (S x) modulus - 1) modulus = wrap x modulus.
  Proof.
    pose proof (wrap_range x). pose proof (wrap_range (S x)). pose proof (wrap_further x (S x)).
    rewrite (wrap_small (_ - 1)) by lia.
    destruct (Nat.eqb_spec (wrap (S x) modulus - 1) 0), (Nat.eqb_spec (wrap (S x) modulus - 1) (modulus + 1)); lia.
  Qed.
End Wrap.

Section SmallDfs.
  Context (k : nat) (large : 3 <= k) (G : graph) (simple : connected_simple G) (short :
    circumference_at_most k G) (start : vertex).
  Notation modulus := (2 * k - 1).
  Notation code := (fun h => wrap h modulus).
  Notation m := {| palette := modulus; recolor := false |}.

  Lemma heights_close path height i j : is_path G start path height -> 0 < i < j -> j <= height ->
    joined G (path j) (path i) -> j < i + k.
  Proof.
    intros [_ _ edges differ] ordered on edge. destruct (le_lt_dec j (S i)); [lia |].
    enough (j - i + 1 <= k) by lia. apply (short (fun d => path (i + d))). split; [lia | split; [| split]].
    - intros d e ? ? same%differ; lia.
    - intros d ?. replace (i + (d + 1)) with (S (i + d)) by lia. apply edges. lia.
    - now replace (i + (j - i)) with j by lia; rewrite Nat.add_0_r.
  Qed.

  Lemma codes_differ i j : i < j <= i + k -> wrap i modulus <> wrap j modulus.
  Proof. intro close. pose proof (wrap_further modulus ltac:(lia) i j). lia. Qed.

  Lemma cyclic_maximum_is colors h : In (wrap h modulus) colors ->
    (forall c, In c colors -> exists i, i <= h < i + k /\ c = wrap i modulus) ->
    cyclic_maximum colors k = wrap h modulus.
  Proof.
    intros among close. unfold cyclic_maximum. assert (0 < modulus) as positive by lia.
    pose proof (wrap_range _ positive h).
    destruct find as [c |] eqn:found; cbn [or_else].
    - apply find_some in found as [(i & ? & ->)%close last]. rewrite forallb_forall in last. apply last in among.
      pose proof (wrap_range _ positive i). pose proof (wrap_further _ positive i h).
      rewrite remainder_of_small in among by lia. destruct (_ <? modulus) eqn:small in among; lia.
    - apply (find_none _ _ found), not_true_iff_false in among. destruct among. apply forallb_forall.
      intros c (i & ? & ->)%close.
      pose proof (wrap_range _ positive i). pose proof (wrap_further _ positive i h).
      rewrite remainder_of_small by lia. destruct (_ <? modulus) eqn:small; lia.
  Qed.

  Section Entering.
    Context colors path height v (entered : entering G m start code colors path height v).
    Notation around := (around G colors v).

    Lemma neighbor_close i : 0 < i <= height -> joined G v (path i) -> S height < i + k.
    Proof.
      intros on edge.
      apply (heights_close (update path (S height) v) (S height)); try lia; [eapply longer_path; eauto |].
      now rewrite update_here, update_elsewhere by lia.
    Qed.

    Lemma new_color : wrap (cyclic_maximum (filter (fun d => negb (d =? blank)) around) k + 1) modulus = wrap
      (S height) modulus.
    Proof.
      pose proof (painted_neighbor _ simple _ _ _ _ _ _ _ entered) as kinds.
      destruct (Nat.eq_0_gt_0_cases height) as [root | some].
      - destruct filter as [| c rest] eqn:painted; [now rewrite root |].
        assert (In c (c :: rest)) as among by now left. rewrite <- painted in among.
        apply filter_In in among as [[| (i & ? & _)]%kinds ?]; lia.
      - rewrite (cyclic_maximum_is _ height); [apply wrap_next; lia | |].
        + apply filter_In. split; [now apply (sees_parent _ simple _ _ _ _ _ _ _ entered) |].
          pose proof (wrap_range modulus ltac:(lia) height). unfold blank. lia.
        + intros c [[| (i & on & close & ->)]%kinds ?]%filter_In; [lia |].
          apply neighbor_close in close; [| easy]. exists i. lia.
    Qed.

    Lemma small_dfs_enters : is_sound_entry G m (small_dfs k) start code colors path height v.
    Proof.
      assert (answer_at G (small_dfs k) colors v = goes_on_or_back (wrap (S height) modulus)
        (wrap height modulus) around) as answers.
      { unfold answer_at, small_dfs. rewrite new_color, (entering_blank _ _ _ _ _ _ _ _ entered).
        cbn [or_new Nat.eqb blank].
        now rewrite wrap_previous by lia. }
      unfold goes_on_or_back in answers. pose proof (wrap_range modulus ltac:(lia) (S height)) as legal.
      destruct (sees_spec blank around) as [open | leaf]; [now apply goes_deeper |].
      destruct (Nat.eq_0_gt_0_cases height) as [root | some], (sees_spec (wrap height modulus) around)
        as [back | no_way_back].
      - apply (painted_neighbor _ simple _ _ _ _ _ _ _ entered) in back as kinds.
        destruct kinds as [| (i & ? & _)]; [congruence | lia].
      - now apply is_alone.
      - apply leaves_a_leaf with (wrap (S height) modulus); auto.
        intros i on close%neighbor_close; [| easy]. apply not_eq_sym, codes_differ. lia.
      - destruct no_way_back. now apply (sees_parent _ simple _ _ _ _ _ _ _ entered).
    Qed.
  End Entering.

  Lemma small_dfs_wins_from :
    start < size G -> wins_from m (running (small_dfs k)) G start (opening (running (small_dfs k)) start).
  Proof.
    apply depth_first_wins with (code := code); [easy | | | exact small_dfs_enters].
    - intros path height i j whole ordered on close%(heights_close _ _ _ _ whole); try easy.
      pose proof (codes_differ (i - 1) j). pose proof (codes_differ i (j - 1)). lia.
    - intros colors path height search. unfold answer_at, small_dfs, or_new.
      destruct (path_colors _ _ _ _ _ _ _ search (S height)) as [-> painted]; [lia |].
      replace (wrap (S height) modulus =? blank) with false by (unfold blank; lia). now rewrite wrap_previous by lia.
  Qed.
End SmallDfs.

Theorem small_dfs_wins k G : 3 <= k -> connected_simple G -> circumference_at_most k G ->
  wins {| palette := 2 * k - 1; recolor := false |} (running (small_dfs k)) G.
Proof. intros large simple short start. now apply small_dfs_wins_from. Qed.
