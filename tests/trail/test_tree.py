from alphalock.trail.tree import Tree
from tests.support.trails import naive_root


def test_the_frontier_gives_the_root_of_the_definition_at_every_size():
    tree, leaves = Tree(), []
    for number in range(140):
        assert tree.root == naive_root(leaves)
        assert len(tree.frontier) == 32 * number.bit_count()
        leaves.append(b"leaf %d" % number)
        tree = tree.append(leaves[-1])


def test_the_root_of_certificate_transparencys_eight_test_leaves_is_the_published_one():
    tree = Tree()
    for leaf in ("", "00", "10", "2021", "3031", "40414243", "5051525354555657", "606162636465666768696a6b6c6d6e6f"):
        tree = tree.append(bytes.fromhex(leaf))
    assert tree.root.hex() == "5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328"
