// leases.cob in Java: five million short-lived objects, each of whose finalizers reports back once.
@SuppressWarnings({"deprecation", "removal"})
class Main {
    private static final int LEASES = 5_000_000;
    private static Lease held;

    public static void main(String[] args) {
        for (int serial = 1; serial <= LEASES; serial++) {
            held = new Lease();
            held.setSerial(serial);
        }
        held = null;
        // Finalizers run on other threads, and one request need not finish them all.
        while (Lease.released() < LEASES) {
            System.gc();
            System.runFinalization();
        }
        Lease.showTotals();
    }
}

@SuppressWarnings({"deprecation", "removal"})
class Lease {
    private static long released, serialSum;
    private int serial;

    static synchronized void noteRelease(int serial) {
        released++;
        serialSum += serial;
    }

    static synchronized long released() {
        return released;
    }

    static synchronized void showTotals() {
        System.out.printf("%015d%n%015d%n", released, serialSum);
    }

    void setSerial(int newSerial) {
        serial = newSerial;
    }

    @Override
    protected void finalize() {
        noteRelease(serial);
    }
}
