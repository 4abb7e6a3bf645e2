(** * Deciding that a graph which is given by its edges is connected *)

From Adversary Require Export Views.

Fixpoint reached (G : graph) (u : vertex) (rounds : nat) : list vertex :=
  match rounds with
  | 0 => [u]
  | S fewer => let known :=
  reached G u fewer in filter (fun w => any (fun v => (v =? w) ||| adjacent G v w) known) (vertices G)
  end.

Lemma reached_by_walk G u rounds : forall w, In w (reached G u rounds) -> walk G u w.
Proof.
  induction rounds as [| fewer IH]; intro w; [intros [<- | []]; constructor |].
  intros [small%in_vertices (v & way%IH & [<-%Nat.eqb_eq | edge]%either)%any_true]%filter_In; [easy |].
  now apply walk_goes_on with v, in_neighbors.
Qed.

Definition is_connected (G : graph) : bool :=
  let known := reached G 0 (size G) in (0 <? size G) && all (fun v => has v known) (vertices G).

Lemma walks_joined G u v w : walk G u v -> walk G v w -> walk G u w.
Proof. induction 2; eauto using walk. Qed.

Lemma connected_from_first G : 0 < size G -> (forall v, adjacent G v v = false) ->
  (forall u v, adjacent G u v = adjacent G v u) -> (forall v, v < size G -> walk G 0 v) -> connected_simple G.
Proof.
  intros some loopless both_ways ways. split; try easy. intros u v there%ways onward%ways.
  apply walks_joined with 0; [| easy]. enough (u < size G /\ walk G u 0) by easy.
  induction there as [| u w _ [small back] [w_small edge]%in_neighbors]; (split; [easy |]); [constructor |].
  apply walks_joined with u; [| easy]. apply walk_goes_on with w; [constructor |]. now rewrite in_neighbors, both_ways.
Qed.

Theorem connected_by_search n edges : is_connected (of_edges n edges) = true -> connected_simple (of_edges n edges).
Proof.
  unfold is_connected. rewrite andb_true_iff, all_true. intros [some%Nat.ltb_lt each].
  apply connected_from_first; [easy | | |].
  - intro v. simpl. now rewrite Nat.eqb_refl.
  - intros u v. simpl. rewrite (Nat.eqb_sym u v). f_equal. clear.
    induction edges as [| [a b] edges IH]; simpl; [easy |]. rewrite IH. f_equal. apply orb_comm.
  - now intros v known%in_vertices%each%has_true%reached_by_walk.
Qed.
