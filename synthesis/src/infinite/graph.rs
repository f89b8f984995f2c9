//! Strongly connected components.

/// For each node the number of its component. No edge leads to a higher number.
pub(super) fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    const NONE: usize = usize::MAX;
    let mut component = vec![NONE; successors.len()];
    // Gabow's path-based search: the unfinished nodes, and where each tentative component starts.
    let (mut open, mut starts) = (Vec::new(), Vec::new());
    let mut place = vec![NONE; successors.len()];
    let mut count = 0;
    for root in 0..successors.len() {
        let mut path = Vec::from_iter((place[root] == NONE).then_some((root, 0)));
        while let Some((node, followed)) = path.pop() {
            if followed == 0 {
                place[node] = open.len();
                starts.push(open.len());
                open.push(node);
            }
            if let Some(&next) = successors[node].get(followed) {
                path.push((node, followed + 1));
                if place[next] == NONE {
                    path.push((next, 0));
                } else if component[next] == NONE {
                    while starts.pop_if(|start| *start > place[next]).is_some() {}
                }
            } else if starts.pop_if(|start| *start == place[node]).is_some() {
                (open.drain(place[node]..)).for_each(|member| component[member] = count);
                count += 1;
            }
        }
    }
    component
}
