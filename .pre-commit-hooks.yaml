- id: policylint
  name: policylint check
  description: Check PJM Fuel Cost Policies against the rules.
  entry: policylint check
  language: python
  files: (?i)\.fcp$
  require_serial: true

- id: policylint-fmt
  name: policylint fmt
  description: Lay Fuel Cost Policies out in the standard way.
  entry: policylint fmt
  language: python
  files: (?i)\.fcp$
  require_serial: true
