(** * Winning within a number of steps, and what an automorphism does to that *)

From Adversary Require Export Views.

Lemma common_bound {A} (P : nat -> A -> Prop) l : (forall k j x, k <= j -> P k x -> P j x) ->
  (forall x, In x l -> exists k, P k x) -> exists k, forall x, In x l -> P k x.
Proof.
  intro monotone. induction l as [| x l IH]; intro each; [now exists 0 |].
  destruct (each x) as [k first], IH as [j rest]; auto with datatypes.
  exists (max k j). intros y [<- | among]; [apply (monotone k) | apply (monotone j)]; auto; lia.
Qed.

Lemma filter_permuted {A} (p : A -> bool) l k : Permutation l k -> Permutation (filter p l) (filter p k).
Proof. induction 1; simpl; repeat destruct (p _); eauto using perm_swap, perm_trans. Qed.

Record automorphism (G : graph) (f : vertex -> vertex) : Prop := {
  permutes : Permutation (map f (vertices G)) (vertices G);
  keeps_edges : forall u v, u < size G -> v < size G -> adjacent G (f u) (f v) = adjacent G u v
}.

Lemma identity_automorphism G : automorphism G (fun v => v).
Proof. split; [now rewrite map_id | easy]. Qed.

Section Steps.
  Context {M : Type} (m : model) (agent : strategy M) (G : graph).
  Notation answer s := (decide agent (memory s) (view_in G s)).

  Fixpoint wins_in (steps : nat) (start : vertex) (s : state M) : Prop :=
    match steps with
    | 0 => False
    | S fewer =>
        match answer s with
        | Stop => is_done G start s = true
        | Stay paint next =>
            may_paint m (coloring s (here s)) paint = true /\ wins_in fewer start (arrived s paint next (here s))
        | Go paint to next =>
            may_paint m (coloring s (here s)) paint = true /\ (exists v, In v (targets G s to)) /\
            forall v, In v (targets G s to) -> wins_in fewer start (arrived s paint next v)
        | NoAnswer => False
        end
    end.

  Lemma wins_in_more start k : forall j s, k <= j -> wins_in k start s -> wins_in j start s.
  Proof.
    induction k as [| k IH]; intros [| j] s more; try easy. apply le_S_n in more. simpl. destruct decide; intuition.
  Qed.

  (** The adversary has finitely many options, so the plays from a won state have a greatest length. *)
  Lemma wins_in_time start s : wins_from m agent G start s -> exists k, wins_in k start s.
  Proof.
    induction 1 as [s result | s options result _ later]; unfold step, move in result.
    - exists 1. simpl. destruct decide; try easy; [now destruct is_done | now destruct may_paint |].
      now destruct filter; [| destruct may_paint].
    - apply common_bound in later as [k later]; [| intros; now apply wins_in_more with k]. exists (S k). simpl.
      destruct decide as [| paint next | paint to next |]; [now destruct is_done | | | easy].
      + destruct may_paint; [| easy]. injection result as <-. auto with datatypes.
      + fold (targets G s to) in result. destruct (targets G s to) as [| v others]; [easy |].
        destruct may_paint; [| easy]. injection result as <-. split; [easy |]. split; [eauto with datatypes |].
        intros w among. exact (later _ (in_map (arrived s paint next) _ _ among)).
  Qed.

  Context (f : vertex -> vertex) (symmetry : automorphism G f).
  Notation n := (size G).

  Lemma image_small v : v < n -> f v < n.
  Proof. rewrite <- !in_vertices. intro among. now apply (Permutation_in _ (permutes _ _ symmetry)), in_map. Qed.

  Lemma image_differs u v : u < n -> v < n -> f u = f v -> u = v.
  Proof.
    intros u_small v_small same. apply (NoDup_nth (map f (vertices G)) 0); unfold vertices;
      rewrite ?map_length, ?seq_length, ?nth_map_seq; auto.
    fold (vertices G). rewrite (permutes _ _ symmetry). apply seq_NoDup.
  Qed.

  Lemma image_neighbors v : v < n -> Permutation (map f (neighbors G v)) (neighbors G (f v)).
  Proof.
    intro small. unfold neighbors. transitivity (filter (adjacent G (f v)) (map f (vertices G))).
    - rewrite (filter_ext_in _ (fun u => adjacent G (f v) (f u))).
      + induction (vertices G) as [| u l IH]; simpl; [| destruct adjacent]; simpl; auto.
      + intros u u_small%in_vertices. now rewrite (keeps_edges _ _ symmetry).
    - apply filter_permuted, symmetry.
  Qed.

  Record is_image (s t : state M) : Prop := {
    image_from : here s < n;
    image_here : here t = f (here s);
    image_memory : memory t = memory s;
    image_coloring : forall v, v < n -> coloring t (f v) = coloring s v
  }.

  Lemma image_answer s t : is_image s t -> answer t = answer s /\ coloring t (here t) = coloring s (here s).
  Proof.
    intros [small there remembers colors]. unfold view_in. rewrite there, remembers, colors by easy. split; [| easy].
    do 2 f_equal. apply tally_permuted. rewrite <- image_neighbors, map_map by easy. erewrite map_ext_in; [easy |].
    intros v []%in_neighbors. auto.
  Qed.

  Lemma image_target s t to v : is_image s t -> In v (targets G s to) -> v < n /\ In (f v) (targets G t to).
  Proof.
    intros [small there _ colors]. rewrite !in_targets, !in_neighbors, there. intros [[v_small edge] wanted].
    rewrite (keeps_edges _ _ symmetry), colors by easy. auto using image_small.
  Qed.

  Lemma image_arrived s t paint next v : is_image s t -> v < n ->
    is_image (arrived s paint next v) (arrived t paint next (f v)).
  Proof.
    intros [small there _ colors] v_small. split; try easy. intros u u_small. simpl. rewrite there.
    destruct (Nat.eq_dec u (here s)) as [-> |]; [now rewrite !update_here |].
    rewrite !update_elsewhere; auto using image_differs.
  Qed.

  Lemma wins_before_image k start : start < n -> forall s t, is_image s t ->
    (forall v, v < n -> In (f v) (visited t) -> In v (visited s)) -> wins_in k (f start) t -> wins_in k start s.
  Proof.
    intro start_small. induction k as [| k IH]; [easy |]. intros s t image seen. simpl.
    destruct (image_answer s t image) as [-> ->]. pose proof image as [small there _ colors].
    assert (forall paint next v, v < n ->
      wins_in k (f start) (arrived t paint next (f v)) -> wins_in k start (arrived s paint next v)) as onward.
    { intros paint next v v_small. apply IH; [now apply image_arrived |].
      intros u u_small [same%image_differs | before]; simpl; auto. }
    destruct decide as [| paint next | paint to next |]; [| | | easy].
    - rewrite !is_done_true, there. intros [home all_seen]. auto using image_differs, image_small.
    - rewrite there. intuition.
    - intros (legal & (w & [among wanted]%in_targets) & later). split; [easy |]. split.
      + rewrite there, <- image_neighbors in among by easy. apply in_map_iff in among as (v & <- & among). exists v.
        apply in_targets. split; [easy |]. rewrite <- colors; [easy |]. now apply in_neighbors in among.
      + intros v []%(image_target s t); auto.
  Qed.

  (** The adversary makes the same picks in both, and the agent then stops on one vertex. *)
  Lemma same_start k start start' : forall s t, is_image s t -> wins_in k start s -> wins_in k start' t ->
    start' = f start.
  Proof.
    induction k as [| k IH]; [easy |]. intros s t image. simpl.
    destruct (image_answer s t image) as [-> _]. pose proof image as [small there _ _].
    destruct decide as [| paint next | paint to next |]; [| | | easy].
    - rewrite !is_done_true. intuition congruence.
    - rewrite there. intros [_ ours] [_ theirs]. eauto using image_arrived.
    - intros (_ & (v & among) & ours) (_ & _ & theirs). destruct (image_target s t to v); eauto using image_arrived.
  Qed.
End Steps.
