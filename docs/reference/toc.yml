- name: API
  href: obj/api/
