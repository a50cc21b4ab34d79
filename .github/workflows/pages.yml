name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  # Drivers get what is deployed, so nothing goes out that fails the checks.
  check:
    uses: ./.github/workflows/ci.yml

  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: "24"
      - name: Build the app
        run: |
          manager=$(node -p "require('./package.json').packageManager")
          npx -y "$manager" install --frozen-lockfile
          npx -y "$manager" --filter companion build
      - uses: actions/upload-pages-artifact@v3
        with:
          path: apps/companion/dist

  deploy:
    needs: [check, build]
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4
