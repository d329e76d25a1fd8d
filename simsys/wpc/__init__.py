"""The seismic index Is of precast wall (WPC, 壁式プレキャスト鉄筋コンクリート造) buildings."""
