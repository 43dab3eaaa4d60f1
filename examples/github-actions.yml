# Copy to .github/workflows/ntt.yml, with proteus-ntt in your package.json and your parameters in ntt.json.
name: ntt
on: [push, pull_request]
jobs:
  simulate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: sudo apt-get update && sudo apt-get install -y iverilog verilator
      - run: npm ci
      - run: npx proteus gen --config ntt.json --out core
      - run: npx proteus sim core --junit ntt.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: ntt-report
          path: ntt.xml
