class Faults {
    List<List<String>> rows = new ArrayList<>()

    int width(int row) {
        retrun (int) rows.get(row).size();
    }
}
