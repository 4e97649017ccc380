apiVersion: 1
providers:
  - name: las
    type: file
    options:
      path: /var/lib/las
