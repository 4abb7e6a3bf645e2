(** * What summaries and contexts say of a real tree of choices

    A piece of the tree is the list of its nodes, each with the vertices and the edges that it makes. [look] gives the
    cell of each vertex. *)

From Adversary Require Export Derivations.

Definition node := (list vertex * list (vertex * vertex))%type.
Definition kid := (child * list node)%type.

Definition times (v : vertex) : list vertex -> nat := how_many (fun u => u =? v).
Definition makes (v : vertex) : list node -> nat := total (fun nd : node => times v (fst nd)).
Definition touches (p : vertex -> bool) (v : vertex) : list node -> nat :=
  total (fun nd : node => how_many p (other_ends v (snd nd))).

Definition nodes_of (ch : choice) (args new : list vertex) (kids : list kid) : list node :=
  (new, map (named_edge (args ++ new)) (edges ch)) :: flat_map snd kids.
Definition passed (ch : choice) (names : list vertex) (number : nat) : list vertex :=
  map (name names) (arguments (call_of ch number)).

(** The parameters of a piece and the vertices that it makes are all different. *)
Definition apart (args : list vertex) (piece : list node) : Prop := forall v, times v args + makes v piece <= 1.

Lemma times_positive v l : 0 < times v l <-> In v l.
Proof. unfold times. rewrite <- count_occ_how_many. symmetry. apply count_occ_In. Qed.

Lemma times_app v l k : times v (l ++ k) = times v l + times v k.
Proof. apply total_app. Qed.

Lemma times_name names i : i < length names -> 0 < times (name names i) names.
Proof. intro small. now apply times_positive, nth_In. Qed.

Lemma makes_nodes v ch args new kids :
  makes v (nodes_of ch args new kids) = times v new + total (fun k : kid => makes v (snd k)) kids.
Proof. unfold makes, nodes_of. now rewrite total_cons, total_flat_map. Qed.

Lemma touches_nodes p v ch args new kids : touches p v (nodes_of ch args new kids)
  = how_many p (other_ends v (map (named_edge (args ++ new)) (edges ch))) + total (fun k :
  kid => touches p v (snd k)) kids.
Proof. unfold touches, nodes_of. now rewrite total_cons, total_flat_map. Qed.

Lemma makes_kid v ch args new kids k piece :
  In (k, piece) kids -> times v new + makes v piece <= makes v (nodes_of ch args new kids).
Proof.
  intro among. rewrite makes_nodes. apply Nat.add_le_mono_l, (total_member (fun k : kid => makes v (snd k)) _ _ among).
Qed.

Lemma touches_le (p q : vertex -> bool) v piece : (forall u, p u = true -> q u = true) ->
  touches p v piece <= touches q v piece.
Proof. intro implies. apply total_le. intros nd _. apply total_le. intros u _. specialize (implies u). lia. Qed.

Lemma in_other_ends u v es : In u (other_ends v es) -> In (v, u) es \/ In (u, v) es.
Proof. intros ([a b] & among & found)%in_flat_map. revert found. compare_numbers; simpl; intuition congruence. Qed.

Lemma index_of_spec i l : match index_of i l with Some j => j < length l /\ nth j l 0 = i | None => ~ In i l end.
Proof.
  induction l as [| j l IH]; simpl; [easy |]. destruct (Nat.eqb_spec j i); [lia |].
  destruct index_of; simpl; [lia | tauto].
Qed.

Lemma name_passed ch names number j : j < length (arguments (call_of ch number)) ->
  name (passed ch names number) j = name names (nth j (arguments (call_of ch number)) 0).
Proof.
  intro small. unfold name at 1, passed. now rewrite (nth_indep _ _ (name names 0)), map_nth by now rewrite map_length.
Qed.

Lemma name_new args new i : length args <= i -> name (args ++ new) i = nth (i - length args) new 0.
Proof. apply app_nth2. Qed.

Section Choice.
  Context (ch : choice) (well_formed : is_well_formed ch = true).
  Context (names : list vertex) (long : length names = parameters ch + new_vertices ch).

  Lemma edge_ends i j : In (i, j) (edges ch) -> i < length names /\ j < length names /\ parameters ch <= max i j.
  Proof. apply andb_true_iff in well_formed as [each _]. rewrite all_true in each. intros among%each. lia. Qed.

  Lemma other_end i j : In j (other_ends i (edges ch)) -> j < length names /\ parameters ch <= max i j.
  Proof. intros [?%edge_ends | ?%edge_ends]%in_other_ends; lia. Qed.

  Lemma call_arguments number :
    NoDup (arguments (call_of ch number)) /\ forall i, In i (arguments (call_of ch number)) -> i < length names.
  Proof.
    apply andb_true_iff in well_formed as [_ each]. rewrite all_true in each. unfold call_of.
    destruct (nth_in_or_default number (calls ch) (Build_call 0 [] false)) as [[known once]%each%andb_true_iff | ->].
    - rewrite all_true in known. split; [now apply distinct_true |]. intros i small%known. lia.
    - now split; [constructor |].
  Qed.

  Lemma times_passed v number : times v (passed ch names number) <= times v names.
  Proof.
    destruct (call_arguments number) as [once known].
    replace names with (map (name names) (seq 0 (length names))) at 2.
    - unfold times, how_many, passed. rewrite !total_map. apply total_included; [easy |]. intros i ?%known.
      now apply in_range.
    - apply nth_ext with 0 0; rewrite map_length, seq_length; [easy |]. intros i small. now rewrite nth_map_seq.
  Qed.

  Context (once : forall v, times v names <= 1).

  Lemma names_differ i j : i < length names -> j < length names -> (name names i =? name names j) = (i =? j).
  Proof.
    intros i_small j_small. destruct (Nat.eqb_spec i j) as [-> | differ]; [apply Nat.eqb_refl |].
    apply Nat.eqb_neq. contradict differ. apply (NoDup_nth names 0); auto.
    apply (NoDup_count_occ Nat.eq_dec). intro v. rewrite count_occ_how_many. apply once.
  Qed.

  Lemma named_ends i : i < length names ->
    other_ends (name names i) (map (named_edge names) (edges ch)) = map (name names) (other_ends i (edges ch)).
  Proof.
    intro small. generalize edge_ends. induction (edges ch) as [| [a b] es IH]; intro known; [easy |].
    simpl. rewrite map_app, IH by auto with datatypes. destruct (known a b) as (? & ? & _); [now left |].
    rewrite !names_differ by easy. now destruct (a =? i), (b =? i).
  Qed.
End Choice.

Section Trees.
  Context (g : grammar) (C : certificate).
  Notation choice_of := (choice_of g).

  Lemma limit_positive ch k : 0 < limit C ch k.
  Proof. unfold limit. destruct repeated; lia. Qed.

  Record shaped (look : vertex -> cell) (b : body) (args new : list vertex) (kids : list kid) : Prop := {
    args_long : length args = parameters (choice_of b);
    new_long : length new = new_vertices (choice_of b);
    cells_real : cells b = map look new;
    children_real : stands_for (limit C (choice_of b)) (children b) (map fst kids)
  }.

  (** The piece, on these parameters, has this summary; and all its bodies are listed. *)
  Inductive inside (listing : list (body * positive)) (look : vertex -> cell) :
    positive -> list vertex -> list node -> Prop :=
  | by_its_body b inner args new kids : In (b, inner) listing -> shaped look b args new kids ->
      (forall k piece, In (k, piece) kids ->
      inside listing look (snd k) (passed (choice_of b) (args ++ new) (fst k)) piece) ->
      inside listing look inner args (nodes_of (choice_of b) args new kids).

  Definition has_kids (P : positive -> list vertex -> list node -> Prop) b (args new : list vertex) (kids : list kid) :=
    forall k piece, In (k, piece) kids -> P (snd k) (passed (choice_of b) (args ++ new) (fst k)) piece.

  Definition filled look b args new kids : Prop :=
    shaped look b args new kids /\ has_kids (inside (bodies C) look) b args new kids.

  Lemma shaped_changed look look' b args new kids :
    (forall v, 0 < makes v (nodes_of (choice_of b) args new kids) -> look' v = look v) ->
    shaped look b args new kids -> shaped look' b args new kids.
  Proof.
    intros same [? ? real ?]. split; try easy. rewrite real. apply map_ext_in. intros v among%times_positive.
    symmetry. apply same. rewrite makes_nodes. lia.
  Qed.

  Lemma inside_changed listing listing' look look' inner args piece : incl listing listing' ->
    inside listing look inner args piece -> (forall v, 0 < makes v piece -> look' v = look v) ->
    inside listing' look' inner args piece.
  Proof.
    intro more. induction 1 as [b inner args new kids listed shape _ IH]. intro same.
    constructor; [auto | now apply shaped_changed with look |]. intros k piece among. apply IH; [easy |].
    intros v made. apply same. pose proof (makes_kid v (choice_of b) args new _ _ _ among). lia.
  Qed.

  Lemma filled_changed look look' b args new kids :
    (forall v, 0 < makes v (nodes_of (choice_of b) args new kids) -> look' v = look v) ->
    filled look b args new kids -> filled look' b args new kids.
  Proof.
    intros same [shape below]. split; [now apply shaped_changed with look |]. intros k piece among.
    apply inside_changed with (bodies C) look; [easy | auto |].
    intros v made. apply same. pose proof (makes_kid v (choice_of b) args new _ _ _ among). lia.
  Qed.

  (** The rest of the tree, seen from a node with these parameters and at this depth. *)
  Inductive outside (look : vertex -> cell) : positive -> list vertex -> list node -> nat -> Prop :=
  | at_the_root : outside look root [] [] 0
  | in_a_frame f context args new kids rest depth :
      In (f, context) (frames C) -> outside look (above f) args rest depth -> filled look (siblings f) args new kids ->
      outside look context (passed (choice_of (siblings f)) (args ++ new) (through f))
        (nodes_of (choice_of (siblings f)) args new kids ++ rest) (S depth).

  Lemma outside_changed look look' context args rest depth : outside look context args rest depth ->
    (forall v, 0 < makes v rest -> look' v = look v) -> outside look' context args rest depth.
  Proof.
    induction 1 as [| f context args new kids rest depth listed _ IH full]; intro same; constructor;
      [easy | apply IH | apply filled_changed with look; [| easy]];
      intros v made; apply same; unfold makes in *; rewrite total_app; lia.
  Qed.

  (** ** A summary's facts are true *)

  Context (m : model) (rules : list rule).
  Context (well_formed : all is_well_formed g = true) (summaries_hold : all (is_summary m rules g C) (bodies C) = true).

  Lemma choice_well_formed b : is_well_formed (choice_of b) = true.
  Proof.
    unfold Derivations.choice_of.
    destruct (nth_in_or_default (chosen b) g (Build_choice 0 0 0 [] [])) as [among | ->]; [| easy].
    revert among. now apply all_true.
  Qed.

  Definition has_color (look : vertex -> cell) (c : color) (v : vertex) : bool := tint (look v) =? c.
  Definition keeps_to (args : list vertex) (piece : list node) : Prop :=
    forall p v, 0 < touches p v piece -> 0 < times v args + makes v piece.
  Definition all_seen (look : vertex -> cell) (piece : list node) : Prop :=
    forall v, 0 < makes v piece -> unseen (look v) = false.

  Record summarizes look (inner : positive) (args : list vertex) (piece : list node) : Prop := {
    edges_kept : keeps_to args piece;
    finished_real : finished (summary_of C inner) = true -> all_seen look piece;
    shown_real : apart args piece -> forall i c, i < length args -> c <= palette m ->
      min (shown_to C inner i c) (cap_of rules c) = min (touches (has_color look c) (name args i) piece)
      (cap_of rules c) /\
      (0 < shown_to C inner i c -> cap_of rules c <= counted_to (summary_of C inner))
  }.

  Section Node.
    Context look b args new kids (shape : shaped look b args new kids) (below :
      has_kids (summarizes look) b args new kids).
    Notation ch := (choice_of b).
    Notation names := (args ++ new).
    Notation piece := (nodes_of ch args new kids).

    Lemma names_long : length names = parameters ch + new_vertices ch.
    Proof. rewrite app_length. now destruct shape as [-> ->]. Qed.
    Hint Resolve names_long choice_well_formed : core.

    Lemma kid_listed k sub : In (k, sub) kids -> In k (children b).
    Proof.
      intros among%(in_map fst).
      exact (stands_for_has _ (limit_positive ch) _ _ _ (children_real _ _ _ _ _ shape) among).
    Qed.

    Lemma node_keeps_to : keeps_to args piece.
    Proof.
      intros p v. rewrite touches_nodes. intros [own | ([k sub] & among & touched)%total_positive]%Nat.add_pos_cases.
      - apply how_many_positive in own as (u & ends%in_other_ends & _).
        enough (0 < times v names) by (rewrite times_app, makes_nodes in *; lia).
        destruct ends as [([i j] & [= <- <-] & among)%in_map_iff | ([i j] & [= <- <-] & among)%in_map_iff];
          apply (edge_ends ch) with (names := names) in among; auto; now apply times_name.
      - apply (below _ _ among) in touched. pose proof (makes_kid v ch args new _ _ _ among).
        pose proof (times_passed ch (choice_well_formed b) names names_long v (fst k)) as fewer.
        rewrite times_app in fewer. simpl snd in touched. lia.
    Qed.

    Lemma node_finished : is_finished C b = true -> all_seen look piece.
    Proof.
      unfold is_finished. rewrite andb_true_iff, !all_true, (cells_real _ _ _ _ _ shape). intros [own others] v.
      rewrite makes_nodes. intros [among%times_positive | ([k sub] & among & made)%total_positive]%Nat.add_pos_cases.
      - now apply negb_true_iff, own, in_map.
      - apply (below _ _ among); eauto using kid_listed.
    Qed.

    Lemma color_in_node outside i : length outside = length args -> i < length names ->
      outside = map (fun v => tint (look v)) args \/ length args <= i ->
      nth i (outside ++ map tint (cells b)) blank = tint (look (name names i)).
    Proof.
      intros long small known. rewrite (cells_real _ _ _ _ _ shape), map_map. unfold name.
      rewrite <- (map_nth (fun v => tint (look v))), map_app, (nth_indep _ (tint _) blank)
        by now rewrite app_length, !map_length, <- app_length.
      destruct known as [-> | later]; [easy |]. now rewrite !app_nth2; rewrite ?map_length, ?long.
    Qed.

    Context (separate : apart args piece).

    Lemma names_once v : times v names <= 1.
    Proof. specialize (separate v). rewrite times_app. rewrite makes_nodes in separate. lia. Qed.

    Lemma kid_apart k sub : In (k, sub) kids -> apart (passed ch names (fst k)) sub.
    Proof.
      intros among v. specialize (separate v). pose proof (makes_kid v ch args new _ _ _ among).
      pose proof (times_passed ch (choice_well_formed b) names names_long v (fst k)) as fewer.
      rewrite times_app in fewer. lia.
    Qed.

    (** A child has edges at a vertex of this node only if it gets that as a parameter. *)
    Lemma kid_touches k sub i : In (k, sub) kids -> i < length names ->
      match index_of i (arguments (call_of ch (fst k))) with
      | Some j => j < length (passed ch names (fst k)) /\ name (passed ch names (fst k)) j = name names i
      | None => forall p, touches p (name names i) sub = 0
      end.
    Proof.
      intros among small. pose proof (index_of_spec i (arguments (call_of ch (fst k)))) as found.
      destruct index_of as [j |].
      - destruct found as [j_small <-]. rewrite name_passed by easy. unfold passed. now rewrite map_length.
      - intro p.
        destruct (Nat.eq_0_gt_0_cases (touches p (name names i) sub)) as [| touched%(below _ _ among)]; [easy |].
        apply Nat.add_pos_cases in touched as [(j & same & passes)%times_positive%in_map_iff | made].
        + apply Nat.eqb_eq in same. rewrite names_differ in same; auto using names_once.
          * apply Nat.eqb_eq in same. now subst.
          * revert passes. now apply call_arguments.
        + apply times_name in small. rewrite times_app in small. specialize (separate (name names i)).
          pose proof (makes_kid (name names i) ch args new _ _ _ among). lia.
    Qed.

    Lemma around_real outside i c : length outside = length args -> i < length names -> c <= palette m ->
      outside = map (fun v => tint (look v)) args \/ i < length args ->
      min (around g C outside b i c) (cap_of rules c) = min (touches (has_color look c) (name names i) piece)
      (cap_of rules c).
    Proof.
      intros long small in_palette known. unfold around.
      rewrite touches_nodes, (named_ends ch) by auto using names_once.
      replace (how_many _ (other_ends i (edges ch))) with
        (how_many (has_color look c) (map (name names) (other_ends i (edges ch)))).
      2: { unfold how_many. rewrite total_map. apply total_ext. intros j among.
           apply (other_end ch) with (names := names) in among as [? ?]; auto.
           rewrite color_in_node; auto. destruct known; [now left | right]. destruct shape. lia. }
      enough (min (total (from_child C ch i c) (children b)) (cap_of rules c)
              = min (total (fun k : kid => touches (has_color look c) (name names i) (snd k)) kids) (cap_of rules c))
              by lia.
      assert (forall k sub, In (k, sub) kids ->
        min (from_child C ch i c k) (cap_of rules c) = min (touches (has_color look c) (name names i) sub)
        (cap_of rules c) /\
        (0 < from_child C ch i c k -> cap_of rules c <= counted_to (summary_of C (snd k)))) as each.
      { intros k sub among. pose proof (kid_touches k sub i among small) as found. unfold from_child.
        destruct index_of as [j |]; [destruct found as [j_small <-] | now rewrite found].
        apply (below _ _ among); auto using kid_apart. }
      rewrite (stands_for_total _ _ _ _ _ (children_real _ _ _ _ _ shape)), total_map.
      - apply total_capped. intros [k sub] among. now apply each.
      - intros k ([k' sub] & <- & among)%in_map_iff some%(each _ _ among). unfold limit. simpl fst in *. lia.
    Qed.
  End Node.

  Theorem inside_summarizes look inner args piece : inside (bodies C) look inner args piece ->
    summarizes look inner args piece.
  Proof.
    induction 1 as [b inner args new kids listed shape _ below].
    apply (proj1 (all_true _ _) summaries_hold), andb_true_iff in listed as [done counts]. split.
    - now apply node_keeps_to with look.
    - intro is_done. apply node_finished; auto. now rewrite is_done in done.
    - intros separate i c small in_palette. rewrite all_true in counts.
      specialize (counts c ltac:(apply in_range; lia)).
      cbv zeta in counts. rewrite all_true, <- (args_long _ _ _ _ _ shape) in counts.
      specialize (counts i ltac:(now apply in_range)).
      rewrite (around_real look b args new kids) in counts; auto using repeat_length; [| rewrite app_length; lia].
      unfold name in *. rewrite app_nth1 in counts by easy. lia.
  Qed.

  Lemma filled_summarizes look b args new kids :
    filled look b args new kids -> has_kids (summarizes look) b args new kids.
  Proof. intros [_ below] k piece among. now apply inside_summarizes, below. Qed.

  (** ** A context's facts are true *)

  Context (root_bare : outer_colors (context_of C root) = []) (contexts_hold : all (is_context g C) (frames C) = true).

  Record surrounds look (context : positive) (args : list vertex) (rest : list node) (depth : nat) : Prop := {
    args_made : forall v, times v args <= makes v rest;
    edges_outside : keeps_to [] rest;
    colors_real : outer_colors (context_of C context) = map (fun v => tint (look v)) args;
    outer_finished_real : outer_finished (context_of C context) = true -> all_seen look rest;
    depth_small : depth <= length rest
  }.

  Theorem outside_surrounds look context args rest depth :
    outside look context args rest depth -> surrounds look context args rest depth.
  Proof.
    induction 1 as [| f context args new kids rest depth listed _ [made kept colors done shallow] full]; [now split |].
    apply (proj1 (all_true _ _) contexts_hold), andb_true_iff in listed as [is_done same%same_numbers].
    pose proof (filled_summarizes _ _ _ _ _ full) as below. destruct full as [shape _].
    pose proof (names_long _ _ _ _ _ shape) as long. pose proof (choice_well_formed (siblings f)) as well.
    assert (forall v l k, makes v (l ++ k) = makes v l + makes v k) as makes_app by (intros; apply total_app). split.
    - intro v. rewrite makes_app, makes_nodes. rewrite times_passed, times_app by easy. specialize (made v). lia.
    - intros p v. unfold touches. rewrite total_app, makes_app. specialize (made v).
      intros [own%(node_keeps_to _ _ _ _ _ shape below) | outer%kept]%Nat.add_pos_cases; lia.
    - rewrite same. unfold passed. rewrite map_map. apply map_ext_in. intros i among.
      apply (color_in_node look _ args new kids); auto; [now rewrite colors, map_length |].
      revert among. now apply call_arguments.
    - intros claimed v. rewrite claimed in is_done. apply andb_true_iff in is_done as [outer own]. rewrite makes_app.
      intros [made_here | made_outside]%Nat.add_pos_cases;
        [now apply (node_finished _ _ _ _ _ shape below) | now apply done].
    - rewrite app_length. simpl. lia.
  Qed.
End Trees.
