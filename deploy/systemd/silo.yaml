# "watersim silo --help" lists the settings. Paths are relative to this file.
redis: redis.example.org:6379
redis_password: change-me
bind: 0.0.0.0
tls: silo
http_port: 8080
log_format: json
