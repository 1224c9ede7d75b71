"""
A node of one tree, with nothing to close. Equal nodes are `==`.

Every suffix is a leaf. One that is a prefix of another is the first child of the inner node with the same
string, and its edge is empty. The root is the only inner node that can have fewer than two children.
"""
struct Node
    id::Csize_t
end

function ask_node(call, tree::SuffixTree)::Union{Node,Nothing}
    id = ask(call, Csize_t, tree)
    return id == NO_NODE ? nothing : Node(id)
end

"""
    root(tree)

The root, whose string is empty. Even a tree without suffixes has one.
"""
function root(tree::SuffixTree)::Node
    return ask_node(tree) do raw, out
        ccall((:sparsix_sst_root, library()), Int32,
            (Ptr{sparsix_sst}, Ref{Csize_t}), raw, out)
    end
end

"""
    parent_node(tree, node)

The parent, or `nothing` for the root.
"""
function parent_node(tree::SuffixTree, node::Node)::Union{Node,Nothing}
    return ask_node(tree) do raw, out
        ccall((:sparsix_sst_parent, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Csize_t}), raw, node.id, out)
    end
end

"""
    first_child(tree, node)

The least child, or `nothing`.
"""
function first_child(tree::SuffixTree, node::Node)::Union{Node,Nothing}
    return ask_node(tree) do raw, out
        ccall((:sparsix_sst_first_child, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Csize_t}), raw, node.id, out)
    end
end

"""
    next_sibling(tree, node)

The next greater child of the node's parent, or `nothing`.
"""
function next_sibling(tree::SuffixTree, node::Node)::Union{Node,Nothing}
    return ask_node(tree) do raw, out
        ccall((:sparsix_sst_next_sibling, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Csize_t}), raw, node.id, out)
    end
end

"""
    child(tree, node, symbol)

The child whose edge starts with the integer `symbol`, or `nothing`.
"""
function child(tree::SuffixTree, node::Node, symbol::Integer)::Union{Node,Nothing}
    return ask_node(tree) do raw, out
        ccall((:sparsix_sst_child, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, UInt64, Ref{Csize_t}), raw, node.id, UInt64(symbol), out)
    end
end

"""
    lca(tree, a, b)

The lowest common ancestor. A node is its own ancestor.
"""
function lca(tree::SuffixTree, a::Node, b::Node)::Node
    return ask_node(tree) do raw, out
        ccall((:sparsix_sst_lca, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Csize_t, Ref{Csize_t}), raw, a.id, b.id, out)
    end
end

"""
    leaf(tree, rank)

The leaf with this rank.
"""
function leaf(tree::SuffixTree, rank::Integer)::Node
    return ask_node(tree) do raw, out
        ccall((:sparsix_sst_leaf, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Csize_t}), raw, to_offset(rank, ERROR_RANGE), out)
    end
end

"""
    position_leaf(tree, at)

The leaf of the suffix at position `at`. If there is none, the status is `Sparsix.ERROR_NOT_INDEXED`.
"""
function position_leaf(tree::SuffixTree, at::Integer)::Node
    return ask_node(tree) do raw, out
        ccall((:sparsix_sst_position_leaf, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Csize_t}), raw, to_offset(at), out)
    end
end

"""
    leaf_position(tree, node)

The position of a leaf's suffix.
"""
function leaf_position(tree::SuffixTree, node::Node)::Int
    offset = ask_int(tree) do raw, out
        ccall((:sparsix_sst_leaf_position, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Csize_t}), raw, node.id, out)
    end
    return offset + 1
end

"""
    is_leaf(tree, node)

Whether the node is a leaf.
"""
function is_leaf(tree::SuffixTree, node::Node)::Bool
    answer = ask(Cint, tree) do raw, out
        ccall((:sparsix_sst_is_leaf, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Cint}), raw, node.id, out)
    end
    return answer != 0
end

"""
    depth(tree, node)

The length of the node's string. For a leaf, that is its whole suffix.
"""
function depth(tree::SuffixTree, node::Node)::Int
    return ask_int(tree) do raw, out
        ccall((:sparsix_sst_depth, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Csize_t}), raw, node.id, out)
    end
end

"""
    edge(tree, node)

A range of the text that spells the edge from the node's parent. It is empty for the root.
"""
function edge(tree::SuffixTree, node::Node)::UnitRange{Int}
    return ask_range(tree) do raw, offset, out
        ccall((:sparsix_sst_edge, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Csize_t}, Ref{Csize_t}), raw, node.id, offset, out)
    end
end

"""
    leaves(tree, node)

The ranks of the leaves at or below the node.
"""
function leaves(tree::SuffixTree, node::Node)::UnitRange{Int}
    return ask_range(tree) do raw, offset, out
        ccall((:sparsix_sst_leaves, library()), Int32,
            (Ptr{sparsix_sst}, Csize_t, Ref{Csize_t}, Ref{Csize_t}), raw, node.id, offset, out)
    end
end
