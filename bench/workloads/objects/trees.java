// trees.cob in Java: millions of short-lived objects beside one long-lived tree.
class Main {
    public static void main(String[] args) {
        final int maxDepth = 18;
        Node longLived = Node.grow(maxDepth);
        for (int depth = 4; depth <= maxDepth; depth += 4) {
            long total = 0;
            for (int rounds = 1 << (maxDepth - depth + 4); rounds > 0; rounds--) {
                total += Node.grow(depth).countNodes();
            }
            System.out.printf("%012d%n", total);
        }
        System.out.printf("%012d%n", longLived.countNodes());
    }
}

class Node {
    private Node left, right;

    static Node grow(int depth) {
        Node grown = new Node();
        if (depth > 0) {
            grown.attach(grow(depth - 1), grow(depth - 1));
        }
        return grown;
    }

    void attach(Node newLeft, Node newRight) {
        left = newLeft;
        right = newRight;
    }

    int countNodes() {
        return left == null ? 1 : left.countNodes() + right.countNodes() + 1;
    }
}
